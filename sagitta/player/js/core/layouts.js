// A run's numbers as a dictionary, a tableau or the revised view, and a row at a time.
import { button, each } from "./dom.js";

const LAYOUT_HINTS = {
  dictionary: "Write each basic variable in terms of the others",
  tableau: "Write only the equations' numbers, as a table",
  revised: "The same numbers by matrices, for those who know inverses",
};

/** Gives the layout that the user chose, if this run has it, and otherwise the book's.
 * @param {Story} story @param {Look} look */
export const layoutOf = (story, look) =>
  story.layouts.includes(look.layout) ? look.layout : story.layouts[0];

/** Gives the frame with the words and tables of one layout.
 * @param {Frame} frame */
export function inLayout(frame, layout) {
  if (!frame?.layouts?.[layout]) return frame;
  return { ...frame, ...frame.layouts[layout], afresh: inLayout(frame.afresh, layout) };
}

/** Counts the rows of this frame that are worked out after the pivot row.
 * @param {Frame} frame */
export const laterRows = (frame) =>
  Math.max(0, ...frame.state.flatMap(({ rows }) => rows.map(({ turn = 0 }) => turn)));

/** @param {Story} story @param {Look} look */
export function layoutButtons(story, look) {
  const one = (value) =>
    button("layout", value[0].toUpperCase() + value.slice(1), {
      value,
      title: LAYOUT_HINTS[value],
      pressed: layoutOf(story, look) === value,
    });
  const offered = Object.keys(LAYOUT_HINTS).filter((name) => story.layouts.includes(name));
  return `<span class="sg-segments" role="group" aria-label="Layout">${each(offered, one)}</span>`;
}

const [BROAD, TALL] = [88, 11]; // letters across a table, and lines down a beat's tables
const needs = new WeakMap();

/** Estimates how many letters wide a cell is. A fraction is stacked. */
function breadth(node) {
  if (typeof node === "string") return node.length;
  if (node[0] === "q") return Math.max(...(node[1] ?? node[2]).split("/").map(breadth));
  return node.slice(1).reduce((sum, part) => sum + breadth(part), node[0] === "o" ? 0.5 : 0);
}

/** @param {Table} table */
function tableBreadth({ head, rows }) {
  const lines = [head, ...rows.map(({ cells }) => cells)];
  const column = (k) => Math.max(...lines.map((cells) => breadth(["", ...(cells[k] ?? [])])));
  return lines.at(-1).reduce((sum, _, k) => sum + column(k) + 1.6, 0);
}

/** Tells whether a run's tableaux are broad or tall, once, so that the panels stay still.
 * @param {Story} story */
export function roomNeeded(story, layout) {
  if (!needs.has(story)) needs.set(story, {});
  if (!layout) return { isBroad: false, isTall: false };
  const known = needs.get(story);
  if (known[layout]) return known[layout];
  const beats = story.frames.slice(0, 40).map((frame) => {
    const { tables, state } = inLayout(frame, layout);
    return [...tables, ...state].filter(({ shows }) => shows && shows !== "again");
  });
  const lines = (tables) =>
    tables.reduce((sum, { rows, over }) => sum + rows.length + 1 + Boolean(over), 0);
  return (known[layout] = {
    isBroad: beats.flat().some((table) => tableBreadth(table) > BROAD),
    isTall: beats.some((tables) => lines(tables) >= TALL),
  });
}
