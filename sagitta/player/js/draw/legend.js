// The key to whatever the picture shows at this step. Its words come with the story.
import { each, paint } from "../core/dom.js";
import { withTerms } from "../core/terms.js";

export function legendEntry(style, words, terms = {}, isArea = false) {
  let sample = `<path class="sg-line sg-${style}" d="M3 5H31"/>`;
  if (isArea)
    sample = `<path class="sg-area sg-${style === "solid" ? "region" : style}" d="M1 0H33V10H1Z"/>`;
  if (style === "behind")
    sample =
      '<g class="sg-number sg-behind sg-point"><rect x="20" y="-1" width="12" height="12" rx="6"/></g>';
  if (style === "pointer")
    sample =
      '<g class="sg-number sg-point"><rect x="8" y="0" width="10" height="10" rx="5"/></g><path class="sg-area sg-head" d="M32 5 25 2V4.3H18V5.7H25V8Z"/>';
  if (style === "crossing" || style === "lattice")
    sample = `<circle class="sg-dot sg-${style}" cx="24" cy="5" r="4"/>`;
  if (style === "path") sample += '<path class="sg-area sg-head sg-path" d="M23 5 13 0V10Z"/>';
  return `<span data-style="${style}"><svg viewBox="0 0 34 10" aria-hidden="true">${sample}</svg><span>${withTerms(words, { terms })}</span></span>`;
}

/** Writes the key for one run or several, each with the styles that its picture has drawn.
 * @param {PlayerData} show @param {(Pick<Story, "key"> & Partial<Story>)[]} stories */
export function legend({ areas }, stories, drawn) {
  const words = new Map();
  stories.forEach(({ key }, k) => {
    for (const [style, text] of Object.entries(key))
      if (drawn[k].has(style)) words.set(style, new Set([...(words.get(style) ?? []), text]));
  });
  const styles = Object.keys(stories[0].key).filter((style) => words.has(style));
  return each(styles, (style) =>
    legendEntry(
      style,
      [...words.get(style)].join(", or "),
      stories[0].terms,
      areas.includes(style),
    ),
  );
}

/** Says how the picture departs from the true angles, if it does.
 * @param {Stage} stage */
export function distortion(stage) {
  return stage?.distorted
    ? "<span><strong>Axes are scaled apart, so angles are distorted.</strong></span>"
    : "";
}

/** Writes the key. It keeps its type, so where it needs another line the pictures make room, once.
 * @param {Player} player */
export function showKey(player, markup) {
  const box = player.root.querySelector(".sg-legend");
  if (!paint(box, markup) && !player.resized) return;
  if (box.scrollHeight <= box.clientHeight + 1) return;
  box.style.height = `${box.scrollHeight / parseFloat(getComputedStyle(box).fontSize)}em`;
  player.redraw();
}
