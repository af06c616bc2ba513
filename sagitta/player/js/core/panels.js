// Which panels of one run are shown, and where they go.
import { layoutOf, roomNeeded } from "./layouts.js";

// The panels that each level hides.
export const LEVELS = { 1: ["numbers", "cone", "code", "strip"], 2: ["cone", "code"], 3: [] };
const WHOLE_HEIGHT_TABS = ["dual", "prices", "what-if", "check"];

/** Tells whether a run's tableau stands in for the picture, as it does above three variables.
 * @param {Player} player @param {Story} story */
export const showsTableauAlone = ({ stage, show }, story) =>
  !stage && (story.layouts.length > 0 || (show.integer && !story.frames[0].tree));

/** Tells whether a show has a cone and pseudocode.
 * @param {PlayerData} show */
export const hasSidePanels = (show) => !show.graphical && !show.integer;

/** @param {Player} player */
export const canHidePicture = (player) =>
  !player.show.stories.every((story) => showsTableauAlone(player, story));

/** Decides which panels are shown. A question that `gives` data shows them at the side.
 * @param {Player} player */
function shownPanels(player, tab, gives) {
  const { hidden, story, show, quiz, editor } = player;
  const isTabular = story.layouts.length > 0;
  const standsIn = showsTableauAlone(player, story) && tab !== "what-if";
  const picture = !standsIn && (!hidden.has("picture") || Boolean(editor.tool));
  const numbers = !hidden.has("numbers") || !picture;
  const hasSide = !(hidden.has("cone") && hidden.has("code")) && hasSidePanels(show);
  const { isTall } = roomNeeded(story, layoutOf(story, player.look));
  const crowdsStrip =
    tab === "what-if" || (show.integer && standsIn && quiz.on) || (isTall && numbers && !quiz.on);
  return {
    picture,
    numbers,
    reason: !hidden.has("reason"),
    side: gives || (hasSide && !WHOLE_HEIGHT_TABS.includes(tab) && !(isTabular && quiz.on)),
    strip:
      !hidden.has("strip") && !show.graphical && !crowdsStrip && !(story.products && !player.stage),
  };
}

/** Gives the picture's share of the width, out of 100.
 * @param {Player} player */
function pictureShare(player, tab, { side, numbers }, gives) {
  const { story, show, quiz, stage, config } = player;
  const layout = layoutOf(story, player.look);
  if (show.graphical || tab === "what-if" || tab === "prices") return 52;
  if (show.integer) return !stage ? 66 : story.frames[0].tree ? 44 : 52;
  if (gives) return 48;
  if (numbers && tab === "step" && roomNeeded(story, layout).isBroad) return 37;
  if (!stage) return story.products ? 50 : 41;
  if (side || tab === "dual" || tab === "check") return layout ? 50 : 52;
  return layout || quiz.on || config.embedded ? 58 : 68;
}

/** Gives the grid of the panels: its areas row by row, and its columns and rows.
 * @param {Player} player */
function gridOf(player, tab, shown, gives) {
  const { picture, numbers, reason, side, strip } = shown;
  const isTabular = player.story.layouts.length > 0;
  if (player.introduces)
    return {
      areas: ["problem", "reason"].map((area) => [picture ? "left" : "middle", area]),
      columns: [69, 31],
      rows: "minmax(0, 1fr) auto",
    };
  const share = picture ? pictureShare(player, tab, shown, gives) : 0;
  // Two tableaux take all the room beside the picture, so the cone and the pseudocode go under it.
  const sideIsUnder = side && picture && numbers && isTabular && !gives;
  const main = numbers ? "middle" : side ? "right" : reason && "reason";
  const needsHeight =
    player.quiz.on ||
    player.show.integer ||
    !player.stage ||
    tab === "prices" ||
    (!isTabular && WHOLE_HEIGHT_TABS.includes(tab));
  const isTreeAlone = !player.stage && player.show.integer;
  const stripIsUnder = strip && picture && ((needsHeight && !isTreeAlone) || !main);
  const [top, under] = [reason ? "reason" : main, sideIsUnder ? "right" : "left"];
  const hasThird = side && numbers && !sideIsUnder;
  const stacks = [
    picture && [share, "left", "left", under, stripIsUnder ? "strip" : under],
    main && [
      (100 - share) * (hasThird ? (picture ? 0.58 : 0.75) : 1),
      ...[top, main, main, strip && !stripIsUnder ? "strip" : main],
    ],
    hasThird && [
      (100 - share) * (picture ? 0.42 : 0.25),
      ...[reason ? "reason" : "right", "right", "right", "right"],
    ],
  ].filter(Boolean);
  const reasonHeight = picture ? (share > 60 ? 11 : isTabular ? 6.8 : share > 55 ? 8.4 : 7.4) : 5.2;
  return {
    areas: [1, 2, 3, 4].map((row) => stacks.map((stack) => stack[row])),
    columns: stacks.map(([width]) => width),
    rows: `calc(${reason ? reasonHeight : 0}em * var(--lines, 1)) minmax(0, 1fr) auto auto`,
  };
}

/** Shows and places the panels, and tells which are shown.
 * @param {Player} player */
export function arrangePanels(player, tab, gives) {
  const { root } = player;
  const shown = shownPanels(player, tab, gives);
  const { areas, columns, rows } = gridOf(player, tab, shown, gives);
  const all = [...areas, columns.map(() => "bar")];
  const grid = {
    "--areas": all.map((row) => `"${row.join(" ")}"`).join(" "),
    "--columns": columns.map((width) => `minmax(0, ${width}fr)`).join(" "),
    "--rows": `${rows} auto`,
  };
  for (const [name, value] of Object.entries(grid)) {
    if (root.style.getPropertyValue(name) === value) continue;
    root.style.setProperty(name, value);
    player.resized = true;
  }
  const used = new Set(areas.flat());
  for (const name of ["left", "problem", "reason", "middle", "right", "strip"]) {
    const panel = root.querySelector(`.sg-${name}`);
    if (panel.hidden === used.has(name)) panel.hidden = !used.has(name);
  }
  root.classList.toggle("sg-no-picture", !shown.picture);
  root.classList.toggle(
    "sg-side-under",
    areas.some(([first]) => first === "right"),
  );
  return used;
}
