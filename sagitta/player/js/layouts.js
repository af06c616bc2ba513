// A run's numbers as a dictionary, a tableau or the revised view, and a row at a time.
import { button, each } from "./dom.js";

const LAYOUT_ORDER = ["dictionary", "tableau", "revised"];

/** The user's choice, if this run has it. Otherwise the book's. */
export const layoutOf = ({ layouts }, { layout }) =>
  layouts.includes(layout) ? layout : layouts[0];

/** The frame with the words and tables of one layout. */
export function inLayout(frame, layout) {
  if (!frame?.layouts?.[layout]) return frame;
  return { ...frame, ...frame.layouts[layout], afresh: inLayout(frame.afresh, layout) };
}

/** How many rows of this frame are worked out after the pivot row. */
export const laterRows = (frame) =>
  Math.max(0, ...frame.state.flatMap(({ rows }) => rows.map(({ turn = 0 }) => turn)));

export function layoutButtons(story, look) {
  const one = (value) =>
    button("layout", value[0].toUpperCase() + value.slice(1), {
      value,
      pressed: layoutOf(story, look) === value,
    });
  const offered = LAYOUT_ORDER.filter((name) => story.layouts.includes(name));
  return `<span class="sg-segments" role="group" aria-label="Layout">${each(offered, one)}</span>`;
}
