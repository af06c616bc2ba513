// Choosing where a run starts, by a click on a corner. app/state/corner_starts.py finds the corners.
import { button } from "./dom.js";
import { Picture } from "../draw/picture.js";
import { distance } from "../draw/plane.js";

const CORNER_REACH = 1.3; // in ems

/** @param {Player} player */
const offeredStarts = ({ config, choosesStart }) => (choosesStart && config.starts) || [];

/** @param {Player} player */
export const startMarks = (player) =>
  offeredStarts(player).map(({ point, feasible }) => ({
    shape: "dot",
    style: feasible ? "corner" : "crossing",
    points: [point],
  }));

/** @param {Player} player */
export function startToolbar(player) {
  const usual = player.config.hasStart ? button("usual-start", "Start as usual") : "";
  const words =
    player.waiting || offeredStarts(player).length
      ? "Click a corner to start there. The small ones are outside the region. Zoom out for more."
      : "There is no corner here. Under Rules, a start can be given by its constraints.";
  return `${button("choose-start", "Cancel")}${usual}<span>${words}</span>`;
}

/** Starts the run at the corner that was clicked. A click beside every corner does nothing.
 * @param {Player} player */
export function startAt(player, element, at) {
  const { view, sheet } = Picture.of(element);
  const gap = ({ point }) => distance(view.to(point), at);
  const [nearest] = offeredStarts(player).toSorted((a, b) => gap(a) - gap(b));
  if (nearest && gap(nearest) < CORNER_REACH * sheet.em && !player.waiting)
    player.send({ start: nearest.of }, () => {
      // A start that was refused leaves the choice open.
      player.choosesStart &&= String(player.config.startsOn) !== String(nearest.of);
    });
}
