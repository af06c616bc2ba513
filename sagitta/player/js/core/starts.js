// Choosing where a run starts, by a click on a corner. app/state/corner_starts.py finds the corners.
import { button } from "./dom.js";
import { Picture } from "../draw/picture.js";
import { distance } from "../draw/plane.js";

const CORNER_REACH = 1.3; // in ems

/** @param {Player} player */
const offeredStarts = ({ config, choosesStart, story }) =>
  (choosesStart && !story.products && config.starts) || [];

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
  if (player.story.products)
    return `${button("choose-start", "Cancel")}${usual}<span>Click inside the region to start there.</span>`;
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
  if (player.story.products) return startInside(player, view, at);
  const gap = ({ point }) => distance(view.to(point), at);
  const [nearest] = offeredStarts(player).toSorted((a, b) => gap(a) - gap(b));
  if (nearest && gap(nearest) < CORNER_REACH * sheet.em && !player.waiting)
    player.send({ start: nearest.of }, () => {
      // A start that was refused leaves the choice open.
      player.choosesStart &&= String(player.config.startsOn) !== String(nearest.of);
    });
}
/** Starts an interior-point run at the point that was clicked, to the nearest pixel or so.
 * @param {Player} player */
function startInside(player, view, at) {
  const beside = view.from([at[0] + 1, at[1] + 1]);
  const rounded = (value, i) => {
    const unit = 10 ** Math.floor(Math.log10(Math.abs(beside[i] - value)));
    return String(Number((Math.round(value / unit) * unit).toPrecision(12)));
  };
  const { subject } = player.config;
  const point = view.from(at).slice(0, player.stage.dimension).map(rounded);
  // A start that was refused leaves the choice open.
  if (!player.waiting)
    player.send(
      { startAt: point },
      () => (player.choosesStart &&= player.config.subject === subject),
    );
}
