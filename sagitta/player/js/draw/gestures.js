// Turning, panning and zooming a picture, by mouse, touch or keyboard.
import { pointAt } from "../drag/level.js";
import { sheetFor } from "./sheet.js";
import { startAt } from "../core/starts.js";
import { plottedAt } from "../drag/value-plot.js";

const CLICK_SLOP = 4;
const KEY_MOVES = { a: [-1, 0], d: [1, 0], w: [0, -1], s: [0, 1] };

/** Gives where an event happened, within an element. */
export function localPoint(element, event) {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Turns a 3D picture, or pans any.
 * @param {Player} player */
function move(player, element, [dx, dy], panning) {
  if (player.show.stage.dimension === 3 && !panning) player.camera.turn(dx / 140, dy / 140);
  else player.camera.pan(dx / element.clientWidth, dy / element.clientHeight);
  player.redrawPictures();
}

/** Moves the camera if the key is one of its own, and tells whether it was.
 * @param {Player} player */
export function cameraKey(player, key) {
  const element = player.root.querySelector(".sg-picture");
  if (!player.show.stage || !element) return false;
  if (KEY_MOVES[key])
    move(
      player,
      element,
      KEY_MOVES[key].map((unit) => 24 * unit),
      false,
    );
  else if (key === "+" || key === "=") player.camera.zoomBy(1.25);
  else if (key === "-") player.camera.zoomBy(0.8);
  else if (key === "0") player.camera.reset();
  else return false;
  player.redraw();
  return true;
}

/** @param {Player} player @param {AbortSignal} signal */
export function watchGestures(player, signal) {
  const { root, camera } = player;
  const pictureOf = (event) =>
    player.show?.stage &&
    event.target.closest(":is(.sg-picture, .sg-cone-picture):not(.sg-plotted)");
  let drag = null;

  root.addEventListener(
    "pointerdown",
    (event) => {
      const plot = event.target.closest(".sg-plotted");
      const element = plot ?? pictureOf(event);
      if (!element || !event.isPrimary) return;
      if (plot) {
        const { slider } = player.whatIf;
        const slides = (at) => slider.moveTo(plottedAt(sheetFor(plot), slider, at));
        drag = { element, start: localPoint(plot, event), slides, moved: true };
        slides(drag.start);
        element.setPointerCapture(event.pointerId);
        return player.redraw();
      }
      if (event.target.closest(".sg-overview")) {
        camera.showWhole();
        return player.redraw();
      }
      const constraint = Number(event.target.closest("[data-constraint]")?.dataset.constraint);
      const at = localPoint(element, event);
      const isRegion = element.matches(".sg-picture");
      const editing = isRegion && player.editor.begin(element, at, constraint);
      const slides = isRegion && player.sliding?.grab(element, at, constraint);
      drag = { element, start: at, at, constraint, editing, slides, isRegion, moved: false };
      element.setPointerCapture(event.pointerId);
    },
    { signal },
  );

  root.addEventListener(
    "pointermove",
    (event) => {
      if (!drag || !event.isPrimary) return;
      const at = localPoint(drag.element, event);
      drag.moved ||= Math.hypot(at[0] - drag.start[0], at[1] - drag.start[1]) > CLICK_SLOP;
      if (!drag.moved) return;
      if (drag.editing) player.editor.move(at);
      else if (drag.slides) {
        drag.slides(at);
        player.redraw();
      } else if (drag.isRegion || player.show.stage.dimension === 3) {
        move(
          player,
          drag.element,
          [at[0] - drag.at[0], at[1] - drag.at[1]],
          event.shiftKey && drag.isRegion,
        );
      }
      drag.at = at;
    },
    { signal },
  );

  for (const type of ["pointerup", "pointercancel"]) {
    root.addEventListener(
      type,
      () => {
        if (drag?.editing) player.editor.finish(type === "pointerup");
        else if (drag?.isRegion && player.frame.points && !drag.moved)
          Object.assign(player, { chosenPoint: pointAt(player, drag.element, drag.at) }).redraw();
        else if (drag?.isRegion && player.choosesStart && !drag.moved && type === "pointerup")
          startAt(player, drag.element, drag.at);
        else if (drag?.constraint && !drag.moved && type === "pointerup")
          player.pick(drag.constraint);
        drag = null;
      },
      { signal },
    );
  }

  root.addEventListener(
    "wheel",
    (event) => {
      const element = pictureOf(event);
      // Inside a page that scrolls, the wheel is the page's unless Ctrl is held.
      if (!element?.matches(".sg-picture") || (player.config.embedded && !event.ctrlKey)) return;
      event.preventDefault();
      const [x, y] = localPoint(element, event);
      camera.zoomBy(
        Math.exp(-event.deltaY / 600),
        x / element.clientWidth - 0.5,
        y / element.clientHeight - 0.5,
      );
      player.redrawPictures();
    },
    { signal, passive: false },
  );
}
