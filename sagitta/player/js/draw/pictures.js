// The pictures of a frame, whichever kind the problem's size calls for.
import { drawBars, drawPatterns } from "./charts.js";
import { patch } from "./patch.js";
import { Picture } from "./picture.js";
import { coneArea, coneView, drawCone, drawRegion, regionArea } from "./region.js";
import { sceneOf } from "./scene.js";
import { sheetFor } from "./sheet.js";

const REGION = { draw: drawRegion, area: regionArea };
const CONE = { draw: drawCone, area: coneArea };

/** Gives what every scene takes from the player.
 * @param {Player} player */
const common = ({ stage, show, camera, config, position }) => ({
  stage,
  styles: show.styles,
  camera,
  subject: config.subject,
  moment: position,
});

export function showChart(element, description, draw) {
  const sheet = sheetFor(element);
  Picture.of(element).clear();
  draw(sheet);
  patch(element, sheet.markup(description));
  return sheet.drawn;
}

/** @param {Player} player */
export function showScene(element, player, scene, description) {
  element.dataset.camera = player.camera;
  return Picture.of(element).show(REGION, { ...common(player), ...scene }, description);
}

/** Shows a frame's picture, and gives the styles drawn. `look` is described at sceneOf.
 * @param {Player} player @param {Story} story @param {Frame} frame */
export function showFrame(element, player, story, frame, look = {}) {
  const { stage, camera, editor } = player;
  if (!stage) {
    return showChart(element, "The constraints at this step", (sheet) =>
      frame.bars
        ? drawBars(
            sheet,
            "Residuals r: below 0 is violated",
            frame.bars.residuals,
            look.roles ?? frame.roles,
          )
        : drawPatterns(sheet, story.patterns, frame.factor),
    );
  }
  const last = Picture.of(element).scene;
  const held = camera.taken && last?.magnified ? last.view : stage.view;
  const view =
    editor.tool || player.choosesStart || camera.whole
      ? stage.view
      : camera.taken
        ? held
        : (frame.close ?? stage).view;
  const magnified = view !== stage.view;
  const scene = sceneOf(stage, story, frame, {
    ...look,
    close: magnified,
    pointed: player.pointed,
  });
  const remark = look.remark ?? "";
  const more = { view, magnified, remark, decimals: player.look.decimals };
  return showScene(
    element,
    player,
    { ...scene, ...more },
    frame.caption ? `${stage.shape}. ${frame.caption}.` : frame.title,
  );
}

/** @param {Player} player @param {Mark[]} marks */
export function showCone(element, player, marks) {
  const scene = { ...common(player), view: coneView(player.stage), marks };
  Picture.of(element).show(CONE, scene, "The cone of normals");
}
