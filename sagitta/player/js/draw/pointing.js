// Pointing at a constraint anywhere in a player lights it everywhere. So does a basic solution.
import { localPoint } from "./gestures.js";
import { pointAt } from "../drag/level.js";

/** Gives the index of the basic solution under the pointer, or −1.
 * @param {Player} player */
function pointUnder(player, event) {
  const row = event.target.closest('tr[data-action="corner"]');
  const picture = player.frame?.points && event.target.closest(".sg-picture");
  return row
    ? Number(row.dataset.value)
    : picture
      ? pointAt(player, picture, localPoint(picture, event))
      : -1;
}

/** @param {Player} player @param {AbortSignal} signal */
export function watchPointing(player, signal) {
  const point = (pointed, litPoint = -1) => {
    if (pointed !== player.pointed || litPoint !== player.litPoint)
      Object.assign(player, { pointed, litPoint }).redraw();
  };
  // Only a pointer that moves: one at rest must not light whatever a step brings under it.
  const onMove = (event) => {
    if (event.buttons) return;
    const solution = pointUnder(player, event);
    const line = Number(event.target.closest("[data-constraint]")?.dataset.constraint) || 0;
    point(solution < 0 ? line : 0, solution);
  };
  player.root.addEventListener("pointermove", onMove, { signal });
  player.root.addEventListener("pointerleave", () => point(0), { signal });
}

/** Lights the constraint that is pointed at, wherever it is shown.
 * @param {Player} player */
export function lightPointed({ root, pointed }) {
  for (const element of root.querySelectorAll(".sg-lit")) element.classList.remove("sg-lit");
  for (const element of root.querySelectorAll(`[data-constraint="${pointed}"]`))
    element.classList.add("sg-lit");
}
