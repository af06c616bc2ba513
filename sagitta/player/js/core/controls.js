// The bar under the player: the transport, and at most six controls beside it.
import { button, each, paint } from "./dom.js";
import { layoutButtons } from "./layouts.js";
import { canHidePicture, hasSidePanels } from "./panels.js";

const icon = (path) => `<svg viewBox="0 0 16 16" aria-hidden="true"><path d="${path}"/></svg>`;
const ICONS = {
  first: icon("M2 2h2v12H2zM14 2v12L5 8z"),
  back: icon("M11 1.5 12.6 3.1 7.7 8l4.9 4.9L11 14.5 4.5 8z"),
  next: icon("M5 1.5 3.4 3.1 8.3 8l-4.9 4.9L5 14.5 11.5 8z"),
  last: icon("M12 2h2v12h-2zM2 2v12l9-6z"),
  play: icon("M3.5 1.5v13L14 8z"),
  pause: icon("M3 2h3.5v12H3zM9.5 2H13v12H9.5z"),
};
const PANELS = {
  picture: "Picture",
  reason: "Reason",
  numbers: "Numbers",
  cone: "Cone of normals",
  code: "Pseudocode",
  strip: "Basis over time",
};
const LEVEL_NAMES = [
  ["Picture", "The picture, and the reason in words"],
  ["Numbers", "Also the numbers behind each step"],
  ["Everything", "Also the pseudocode and a second picture"],
];
const DEPTHS = {
  choices: ["Choices", "Make each choice before it is shown"],
  numbers: ["Numbers too", "Also work out the numbers of each step"],
  tableau: ["Whole tableau", "Also fill in each new tableau"],
};
const PANE_TABS = {
  step: ["Side by side", "Each run with its reason"],
  scores: ["With scores", "Also how each rule rates the candidates"],
  numbers: ["With tableaux", "Also each run's tableau"],
  overlay: ["Overlaid", "All paths in one picture, and a summary"],
};
const SHOW = '<span class="sg-if-room">Show: </span>';
const KEYS = "Keys: ← → step · Space plays · F presents · + − zoom · W A S D move the picture";

export const CONTROLS_LAYOUT = `
  <div class="sg-controls" role="group" aria-label="Player controls">
    <span class="sg-transport"></span>
    <input class="sg-slider" type="range" min="0" aria-label="Step">
    <span class="sg-counter"></span><span class="sg-toggles"></span>
    <p class="sg-toast" role="status"></p>
  </div><div class="sg-reset"></div><div class="sg-meaning" role="status"></div>`;

/** Writes one of a menu's items, with a line of help under its name.
 * @param {string} action @param {string[]} words */
const menuItem = (action, [name, help], more = {}) =>
  button(action, `${name}<small>${help}</small>`, { ...more, name });

/** Writes a button that opens a menu, with the `items` if it is open.
 * @param {Player} player @param {() => string} items */
function menu(player, value, label, items, more = {}) {
  const expanded = player.menu === value;
  return `<span class="sg-menu">${button("menu", label, { value, expanded, ...more })}${expanded ? `<div>${items()}</div>` : ""}</span>`;
}

/** @param {Player} player */
function levelMenu(player) {
  const offered = LEVEL_NAMES.slice(0, hasSidePanels(player.show) ? 3 : 2);
  const level = Math.min(player.level, offered.length);
  const item = (words, k) => menuItem("level", words, { value: k + 1, pressed: level === k + 1 });
  return menu(player, "level", level ? `${SHOW}${offered[level - 1][0]}` : "Show", () =>
    each(offered, item),
  );
}

/** Gives the way that a comparison is shown: the one that was chosen, if these runs have it.
 * @param {Player} player */
export function paneTab({ tab, show }) {
  const isOffered = tab in PANE_TABS && (tab !== "numbers" || show.book);
  return isOffered ? tab : "step";
}

/** @param {Player} player */
function paneMenu(player) {
  const offered = Object.entries(PANE_TABS).filter(
    ([tab]) => tab !== "numbers" || player.show.book,
  );
  const item = ([value, words]) =>
    menuItem("tab", words, { value, pressed: value === paneTab(player) });
  return menu(player, "level", `${SHOW}${PANE_TABS[paneTab(player)][0]}`, () =>
    each(offered, item),
  );
}

/** @param {Player} player */
function turnMenu(player) {
  const { quiz, story } = player;
  const offered = Object.entries(DEPTHS).slice(0, story.layouts.length ? 3 : 2);
  const item = ([value, words]) =>
    menuItem("turn", words, { value, pressed: quiz.on && quiz.depth === value });
  const stop = menuItem("leave-turn", ["Just watch", "Your answers and your score are kept"]);
  return menu(player, "turn", "Your turn", () => each(offered, item) + (quiz.on ? stop : ""), {
    title: "Do the steps yourself, and be told if they are right",
    pressed: quiz.on,
  });
}

/** @param {Player} player */
function shareMenu(player) {
  const ofTheHost =
    menuItem("export", ["Link and files", "This view as a link, a page, LaTeX or data"]) +
    menuItem("add-to-lecture", ["Add to lecture", "Keep this view as a slide, to present"]) +
    (player.config.setsHomework
      ? menuItem("set-homework", ["Set as homework", "This problem, with these rules, for a class"])
      : "");
  const pictures =
    button("save", "Save picture as SVG", { value: "svg" }) +
    button("save", "Save picture as PNG", { value: "png" });
  const items = () => {
    const isDrawn = player.root.querySelector(".sg-picture:not([hidden]) > svg");
    return (player.config.exports ? ofTheHost : "") + (isDrawn ? pictures : "");
  };
  return menu(player, "share", "Share", items);
}

/** @param {Player} player */
function viewMenu(player) {
  const { show, look, hidden } = player;
  const isSingle = show.stories.length === 1;
  const tabular = show.stories.find(({ layouts }) => layouts.length);
  const panels = Object.entries(PANELS)
    .slice(0, isSingle ? (show.graphical ? 3 : undefined) : 1)
    .filter(([value]) => value !== "picture" || canHidePicture(player))
    .filter(([value]) => !show.integer || !["cone", "code"].includes(value))
    .map(([value, name]) => [
      value,
      (show.integer || player.story.products) && value === "strip" ? "Gap" : name,
    ]);
  const panel = ([value, name]) => button("panel", name, { value, pressed: !hidden.has(value) });
  const groups = () => [
    player.config.start?.plain ? "" : each(panels, panel),
    (show.stories.some(({ exact }) => exact)
      ? button("decimals", "Decimals", { pressed: look.decimals })
      : "") + (tabular && !isSingle ? layoutButtons(tabular, look) : ""),
    show.stage
      ? button("zoom", "Zoom in", { value: "+" }) +
        button("zoom", "Zoom out", { value: "-" }) +
        button("whole", "Show the whole picture")
      : "",
    `<p class="sg-note">${KEYS}</p>`,
  ];
  return menu(player, "view", "View", () => groups().filter(Boolean).join("<hr>"));
}

/** @param {Player} player */
export function drawControls(player) {
  const { root, config, show, quiz, editor } = player;
  const part = (name) => root.querySelector(`.sg-${name}`);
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

  const isSingle = show.stories.length === 1;
  const isPlain = Boolean(config.start?.plain);
  const drags = config.editable && !quiz.on && !player.introduces;
  const controls = [
    isSingle ? !config.embedded && levelMenu(player) : !isPlain && paneMenu(player),
    isSingle &&
      !isPlain &&
      (config.live || show.asks) &&
      !player.story.products &&
      turnMenu(player),
    drags &&
      button("edit", "Drag lines", {
        pressed: editor.tool ?? false,
        title: "Change the problem in the picture",
      }),
    (config.exports || show.stage || player.frame.tree) && shareMenu(player),
    button("present", "Present", {
      pressed: player.presenting,
      title: "Full screen, in large type (F)",
    }),
    viewMenu(player),
  ];
  paint(part("toggles"), controls.filter(Boolean).join(""));
  paint(part("toast"), player.toast);
  const reset = button("zoom", "Reset view", { value: "0", title: "As it was at first (0)" });
  paint(part("reset"), player.camera.isMoved ? reset : "");
}
