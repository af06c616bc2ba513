// A term of the glossary opens its meaning where it stands. story/text/glossary.py has them.
import { clamp, each, esc, paint } from "./dom.js";

const patterns = new WeakMap();
const MEANING_WIDTH = 22; // em

/** Gives a writer of words that makes each term a button, the first time that it comes.
 * @param {Look} look */
export function termsWriter({ terms }) {
  if (!terms || !Object.keys(terms).length) return esc;
  if (!patterns.has(terms)) {
    const all = Object.keys(terms).sort((a, b) => b.length - a.length);
    patterns.set(terms, [all, new RegExp(`\\b((?:${all.join("|")})s?\\b[.,:]?)`, "i")]);
  }
  const [[all, pattern], seen] = [patterns.get(terms), new Set()];
  const piece = (word, k) => {
    const term = k % 2 && all.find((one) => word.toLowerCase().startsWith(one.toLowerCase()));
    if (!term || seen.has(term)) return esc(word);
    seen.add(term);
    const [, name, stop] = word.match(/(.*?)([.,:]?)$/); // which stays on the term's line
    return `<span class="sg-held"><button type="button" class="sg-term" data-term="${esc(term)}">${esc(name)}</button>${stop}</span>`;
  };
  return (text) => each(text.split(pattern), piece);
}

/** Writes plain words, with a run's terms as buttons.
 * @param {string} words @param {Pick<Story, "terms">} story */
export const withTerms = (words, { terms }) => termsWriter({ terms })(words);

/** Opens the meaning of the term on this button, or closes it if it is open. With null, closes any.
 * @param {Player} player */
export function showMeaning(player, button) {
  const { root, show } = player;
  const box = root.querySelector(".sg-meaning");
  const term = button && button.ariaExpanded !== "true" ? button.dataset.term : "";
  root.querySelector('.sg-term[aria-expanded="true"]')?.removeAttribute("aria-expanded");
  player.term = term;
  if (!term) return paint(box, "");
  const pane = [...root.querySelectorAll(".sg-pane-view")].findIndex((one) => one.contains(button));
  const { terms } = show.stories[pane] ?? show.stories.find((story) => term in story.terms);
  paint(box, `<strong>${esc(term)}.</strong> ${esc(terms[term])}`);
  button.ariaExpanded = "true";
  const [all, word] = [root, button].map((element) => element.getBoundingClientRect());
  const width = Math.min(MEANING_WIDTH * parseFloat(getComputedStyle(root).fontSize), all.width);
  box.style.width = `${width}px`;
  box.style.left = `${clamp(word.left - all.left, 0, all.width - width)}px`;
  const fitsBelow = word.bottom + box.offsetHeight < Math.min(all.bottom, innerHeight);
  const top = fitsBelow ? word.bottom : word.top - box.offsetHeight;
  box.style.top = `${top - all.top + root.scrollTop}px`;
}
