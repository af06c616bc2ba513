// The bar under the player: transport, slider, toggles and the menu.
import { button, each, paint } from "./dom.js";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const ICONS = {
  first: icon("M2 2h2v12H2zM14 2v12L5 8z"),
  back: icon("M11 1.5 12.6 3.1 7.7 8l4.9 4.9L11 14.5 4.5 8z"),
  next: icon("M5 1.5 3.4 3.1 8.3 8l-4.9 4.9L5 14.5 11.5 8z"),
  last: icon("M12 2h2v12h-2zM2 2v12l9-6z"),
  play: icon("M3.5 1.5v13L14 8z"),
  pause: icon("M3 2h3.5v12H3zM9.5 2H13v12H9.5z"),
};
export const PANELS = {
  reason: "Reason",
  numbers: "Numbers",
  cone: "Cone",
  code: "Pseudocode",
  strip: "Basis over time",
};
const LEVEL_NAMES = ["Picture", "Numbers", "Everything"];
const LEVEL_HINTS = [
  "The picture and the reason",
  "Also the numbers, and the basis over time",
  "Also the cone of normals and the pseudocode",
];
const KEYS =
  "← → step · Home, End · Space plays · F presents · ↑ ↓ slide · W A S D turn · + − zoom · 0 resets";

export const CONTROLS_LAYOUT = `
  <div class="sg-controls" role="group" aria-label="Player controls">
    <span class="sg-transport"></span>
    <input class="sg-slider" type="range" min="0" aria-label="Step">
    <span class="sg-counter"></span><span class="sg-levels sg-segments" role="group" aria-label="How much to show"></span><span class="sg-toggles"></span>
    <details class="sg-menu"><summary>View</summary><div></div></details>
  </div>`;

/** @param {Player} player */
export function drawControls(player) {
  const { root, config, show, look, quiz, editor, story } = player;
  const part = (name) => root.querySelector(`.sg-${name}`);
  const single = show.stories.length === 1;
  paint(
    part("transport"),
    button("first", ICONS.first, { title: "First step (Home)" }) +
      button("back", ICONS.back, { title: "Back (←)" }) +
      button("play", player.timer ? ICONS.pause : ICONS.play, {
        title: player.timer ? "Pause (Space)" : "Play (Space)",
      }) +
      button("next", ICONS.next, { title: "Next (→)" }) +
      button("last", ICONS.last, { title: "Last step (End)" }),
  );
  const slider = part("slider");
  slider.max = player.positions.length - 1;
  slider.value = player.positions.indexOf(player.position);
  const counter = `Step ${Math.ceil(player.position / 2)}${quiz.on ? "" : ` of ${player.lastPosition / 2}`}`;
  slider.setAttribute("aria-valuetext", counter);
  paint(part("counter"), player.waiting ? "Working…" : counter);

  const level = (name, k) =>
    button("level", name, {
      value: k + 1,
      pressed: Math.min(player.level, show.graphical ? 2 : 3) === k + 1,
      title: LEVEL_HINTS[k],
    });
  paint(
    part("levels"),
    single && !config.embedded ? each(LEVEL_NAMES.slice(0, show.graphical ? 2 : 3), level) : "",
  );
  const basic = single && player.introduces;

  const toggle = (action, label, pressed, title) => button(action, label, { pressed, title });
  paint(
    part("toggles"),
    (player.camera.taken
      ? button("zoom", "Reset view", { value: "0", title: "Follow the action again (0)" })
      : "") +
      (!basic && show.stories.some(({ exact }) => exact)
        ? toggle("decimals", "Decimals", look.decimals, "Rounded decimals in place of fractions")
        : "") +
      (single && (config.live || show.asks)
        ? toggle("turn", "Your turn", quiz.on, "Make each choice yourself")
        : "") +
      (quiz.on
        ? toggle("hard", "Numbers too", quiz.hard, "Also work out d, x and the ratios")
        : "") +
      (quiz.on && story.layouts.length
        ? toggle("whole-tableau", "Whole tableau", quiz.whole, "Also fill in each new tableau")
        : "") +
      (config.editable && !quiz.on && !basic
        ? toggle("edit", "Drag lines", editor.tool, "Change the problem in the picture")
        : "") +
      (config.exports
        ? button("export", "Share", { title: "A link, or a file to take away" })
        : "") +
      toggle("present", "Present", player.presenting, "Full screen, in large type (F)"),
  );
  const panel = ([key, name]) =>
    button("panel", name, { value: key, pressed: !player.hidden.has(key) });
  paint(
    part("menu > div"),
    (single
      ? each(Object.entries(PANELS).slice(0, show.graphical ? 2 : undefined), panel) + "<hr>"
      : "") +
      (show.stage
        ? button("zoom", "Zoom in", { value: "+" }) +
          button("zoom", "Zoom out", { value: "-" }) +
          button("whole", "Show the whole picture") +
          button("zoom", "Follow the action", { value: "0" })
        : "") +
      button("save", "Save picture as SVG", { value: "svg" }) +
      button("save", "Save picture as PNG", { value: "png" }) +
      `<p class="sg-note">${KEYS}</p>`,
  );
}
