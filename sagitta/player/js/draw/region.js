// The picture of the region: its marks, the constraints' numbers, the tray and the overview.
import { planeAxes } from "./axes.js";
import { Camera, fitted, projection } from "./camera.js";
import { drawMarks, labelMarks, outline, styleOf } from "./marks.js";
import { between, distance, encloses, holds, middle, visibleArea, visiblePart } from "./plane.js";
import { IN_PLAY, overviewMarks, tagsOf } from "./scene.js";
import { ROLES } from "../core/text.js";

const TRAY_HEIGHT = 1.9;
const OVERVIEW = 0.27; // of the picture's shorter side
const SMALL_FACE = 1.6;
const ENDS = [0.06, 0.94, 0.14, 0.86, 0.22, 0.78, 0.3, 0.7, 0.4, 0.6, 0.5];
const OUTWARDS = [0.55, 0.7, 0.4, 0.85, 0.28];
const CAPTIONS = [0, -0.001, 0.06, -0.06, 0.13, -0.13, 0.22, -0.22, 0.33, 0.45, 0.6];
const ALONG_THE_RIM = [16, 12, 20, 8, 24, 4, 28]; // of an arc's 33 points
const LABEL_ORDER = ["arrow", "dot", "step"];

export function regionArea({ width, height, em }, { dimension }) {
  const [left, below] = dimension === 3 ? [0, 0] : [dimension === 1 ? 0.5 : 2.5, 1.5];
  return {
    left: left * em + 1,
    top: TRAY_HEIGHT * em,
    right: width - 1,
    bottom: height - below * em - 1,
  };
}

/** Draws a scene from scene.js. In a motion it is not `labelled`: the labels slide apart.
 * @param {Sheet} sheet */
export function drawRegion(sheet, scene, labelled) {
  const { stage, styles, marks } = scene;
  const view = projection(scene.lens, stage, scene.camera, regionArea(sheet, stage));
  if (labelled && scene.frame) drawTray(sheet, scene);
  if (!view.solid) planeAxes(sheet, stage, view, labelled);
  sheet.within(view.area, () => {
    drawMarks(sheet, view, styles, marks);
    if (!labelled) return;
    if (scene.magnified) drawOverview(sheet, scene, view.area);
    const { note } = scene.view;
    const corner = [
      view.area.left + sheet.textWidth(note, 0.8) / 2 + 1,
      view.area.top + 0.5 * sheet.em,
    ];
    if (note) sheet.label(note, [corner], "sg-chart-title", 0.8, "note");
    labelRegion(sheet, view, scene);
  });
  return view;
}

/** @param {Sheet} sheet */
function labelRegion(sheet, view, scene) {
  const { styles, marks, roles, decimals } = scene;
  const isFaint = ({ style }) => style === "axis" || style === "tick";
  const label = (test) => labelMarks(sheet, view, styles, marks.filter(test), decimals);
  const loud = (tagged) => Number(IN_PLAY.has(roles[tagged[0] - 1]));
  const tags = [...tagsOf(scene)]
    .filter(([, mark]) => styleOf(styles, mark.style).behind || !view.isBehind(mark))
    .sort((a, b) => loud(b) - loud(a));
  const kept = tags.map(([number, mark]) => keptTag(sheet, view, mark, roles[number - 1]));
  for (const first of LABEL_ORDER) label((mark) => mark.shape === first && !isFaint(mark));
  const places = tags.map(([, mark], k) => kept[k] ?? tag(sheet, view, scene, mark));
  tags.forEach(([number], k) => {
    const score = scene.frame?.scores?.[number];
    const how = { id: `score ${number}`, gap: 0.45 };
    if (score && places[k]) sheet.labelNear(score, places[k], -0.8, "sg-score", 0.85, how);
  });
  label((mark) => !LABEL_ORDER.includes(mark.shape));
  tags.forEach((entry, k) => {
    const [number] = entry;
    const speaks = !view.solid && (roles[number - 1] !== "idle" || !scene.magnified);
    if (places[k] && (speaks || number === scene.pointed))
      caption(sheet, view, scene, entry[1], places[k]);
  });
  for (const faint of ["axis", "tick"]) label(({ style }) => style === faint);
}

/** Draws a plane's number where it stood at the beat before, if that is still on the plane.
 * @param {Sheet} sheet @param {Mark} mark */
function keptTag(sheet, view, mark, role) {
  const at = view.solid && sheet.earlier.get(`tag ${mark.constraint}`);
  if (!at) return null;
  const points = outline(view, mark);
  const isOnIt =
    mark.shape === "sector"
      ? points.slice(-33).some((point) => distance(point, at) < 0.6 * sheet.em)
      : encloses(points, at);
  const how = { behind: view.isBehind(mark), orNowhere: true };
  return isOnIt ? sheet.badge(mark.constraint, [at], role, how) : null;
}

/** Lists where a constraint's number may sit. On a sheet that is its rim, clear of the `others`.
 * @param {Mark} mark @param {Mark[]} others */
function placesOn(view, mark, dimension, others) {
  const points = outline(view, mark);
  if (mark.shape === "sector") {
    const [centre, arc] = [view.to(mark.points[0]), points.slice(-33)];
    const sheets = others
      .filter(({ shape }) => shape === "sector")
      .map((one) => outline(view, one));
    const overlaps = (at) => sheets.filter((corners) => encloses(corners, at)).length;
    const rim = ALONG_THE_RIM.map((k) => ({ at: arc[k], count: overlaps(arc[k]) }))
      .sort((a, b) => a.count - b.count)
      .map(({ at }) => at);
    return [...rim, ...rim.map((at) => between(centre, at, 0.7))];
  }
  if (mark.shape === "area") {
    const corners = visibleArea(points, view.area);
    return [1, 0.6, 0.3].flatMap((t) =>
      corners.map((corner) => between(corner, middle(corners), t)),
    );
  }
  const seen = visiblePart(points, view.area);
  if (!seen) return [];
  if (!mark.anchor) return dimension === 1 ? [seen[1]] : ENDS.map((t) => between(...seen, t));
  const x = view.to(mark.anchor);
  const far = seen[Number(distance(seen[1], x) > distance(seen[0], x))];
  return holds(view.area, x)
    ? OUTWARDS.map((t) => between(x, far, t))
    : ENDS.map((t) => between(...seen, t));
}

/** Draws a constraint's number, and in the plane a pointer to its feasible side.
 * @param {Sheet} sheet @param {Mark} mark */
function tag(sheet, view, { stage: { boundaries, dimension }, marks, roles }, mark) {
  const role = roles[mark.constraint - 1];
  const others = marks.filter((other) => other.constraint && other !== mark);
  const places = placesOn(view, mark, dimension, others).filter((at) => holds(view.area, at));
  if (!places.length) return null;
  const { normal, equation } = boundaries[mark.constraint - 1];
  const points = dimension === 1 || (dimension === 2 && role !== "idle");
  // A number would hide a small face, so it stands off, on a thread.
  const apart =
    mark.shape === "area" &&
    outline(view, mark).every((corner) => distance(corner, places[0]) < SMALL_FACE * sheet.em);
  return sheet.badge(mark.constraint, places, role, {
    apart,
    behind: view.isBehind(mark),
    pointer: points && !equation && view.side(normal),
  });
}

/** Writes a constraint's name or equation beside its number.
 * @param {Sheet} sheet @param {Mark} mark */
function caption(sheet, view, { stage, styles, roles }, mark, at) {
  const { caption: text, normal, points } = stage.boundaries[mark.constraint - 1];
  const [role, id] = [roles[mark.constraint - 1], `caption ${mark.constraint}`];
  if (!text) return;
  if (stage.dimension !== 2)
    return sheet.labelNear(text, at, 0, `sg-caption-of sg-${role}`, 0.76, {
      id,
      near: true,
      gap: 0.45,
    });
  const [seen, { size }] = [visiblePart(points.map(view.to), view.area), styleOf(styles, role)];
  if (!seen) return;
  const length = distance(...seen) || 1;
  const start = distance(seen[0], at) / length;
  const reach = (sheet.textWidth(text, size) / 2 + sheet.em) / length;
  const shares = CAPTIONS.map(
    (more) => start + (start < 0.5 ? 1 : -1) * Math.sign(more || 1) * (reach + Math.abs(more)),
  );
  sheet.labelAlong(text, seen, shares, `sg-caption-of sg-${role}`, size, {
    id,
    inside: view.side(normal),
  });
}

/** Draws a slot for each variable, the working constraints in them, and the step's changes.
 * @param {Sheet} sheet */
function drawTray(sheet, { stage, story, frame, remark, violated }) {
  const { em } = sheet;
  const y = (TRAY_HEIGHT / 2 - 0.1) * em;
  let left = 0.1 * em;
  const write = (text, style, size, id) => {
    const width = sheet.textWidth(text, size);
    sheet.write(text, [left + width / 2, y], style, size, { id });
    left += width;
  };
  const badge = (number, role, id) => {
    const size = sheet.badgeSize(number ?? 0, "working");
    const at = [left + size[0] / 2, y];
    sheet.labels.push({ id, at, markup: sheet.badgeAt(number, at, size, `sg-slot sg-${role}`) });
    left += size[0] + 0.2 * em;
  };
  if (!frame.bare) {
    write(story.tray, "sg-chart-title", 0.85);
    left += 0.15 * em;
    const members = [...frame.roles.matchAll(/[wl]/g)];
    for (let k = 0; k < stage.dimension; k += 1) {
      const number = members[k] && members[k].index + 1;
      badge(
        number,
        number ? ROLES[members[k][0]] : "idle",
        number ? `slot ${number}` : `empty ${k}`,
      );
    }
  }
  for (const [sign, key, role] of [
    ["+", "in", "entering"],
    ["−", "out", "leaving"],
  ]) {
    for (const number of frame.change?.[key] ?? []) {
      left += 0.3 * em;
      write(sign, `sg-${role}`, 1.1, `sign ${number}`);
      // One that is not in its slot slides between there and here.
      badge(
        number,
        role,
        `${"wl".includes(frame.roles[number - 1]) ? "change" : "slot"} ${number}`,
      );
    }
  }
  // In 3D a violated plane may lie outside the view, so all are listed here.
  if (violated.length) write(" violated", "sg-chart-title", 0.85, "violated");
  for (const [k, number] of violated.entries()) {
    if (k < violated.length - 1 && left + 4 * em > sheet.width)
      return write(`+${violated.length - k}`, "sg-violated", 0.85);
    badge(number, "violated", `violated ${number}`);
  }
  const width = sheet.textWidth(remark, 0.78);
  if (left + em + width < sheet.width)
    sheet.write(remark, [sheet.width - width / 2, y], "sg-chart-title", 0.78);
}

/** Draws the small whole picture in a close-up's corner.
 * @param {Sheet} sheet */
function drawOverview(sheet, { stage, styles, camera, path }, { left, top, right, bottom }) {
  const side = OVERVIEW * Math.min(right - left, bottom - top);
  const box = { left: right - side, top, right, bottom: top + side };
  const turned = Object.assign(new Camera(), { yaw: camera.yaw, pitch: camera.pitch });
  const inner = { left: box.left + 5, top: top + 5, right: right - 5, bottom: box.bottom - 5 };
  const view = projection(fitted(stage.view, inner), stage, turned, inner);
  const { drawn, strokes, taken } = sheet;
  Object.assign(sheet, { drawn: new Set(), strokes: [], taken: [] });
  const markup = sheet.apart(() => {
    sheet.rectangle(box.left, top, side, side, "sg-frame");
    const marks = overviewMarks(stage, path).map((mark) => ({ ...mark, constraint: undefined }));
    sheet.within(box, () => drawMarks(sheet, view, styles, marks));
  });
  Object.assign(sheet, { drawn, strokes, taken: [...taken, box] });
  const whole = `<g class="sg-overview"><title>The whole picture. Click to see it large.</title>${markup}</g>`;
  sheet.labels.push({ id: "overview", at: [box.left, top], markup: whole });
}

export function coneArea({ width, height, em }, { dimension }) {
  const margin = (dimension === 3 ? 0.3 : 0.7) * em;
  return { left: margin, top: margin, right: width - margin, bottom: height - margin };
}

/** @param {Stage} stage */
export function coneView({ dimension }) {
  const centre = Array(Math.max(dimension, 2)).fill(0);
  return {
    centre,
    matrix: centre.map((_, i) => centre.map((_, k) => Number(i === k))),
    size: [2, 2],
  };
}

/** Draws the cone of normals, which shares the region's turn, but not its zoom.
 * @param {Sheet} sheet */
export function drawCone(sheet, { stage, styles, camera, lens, marks }, labelled) {
  const turned = { ...camera, zoom: 1, panX: 0, panY: 0 };
  const view = projection(lens, stage, turned, coneArea(sheet, stage));
  const unit = (i, length) => lens.centre.map((_, k) => (k === i ? length : 0));
  sheet.strokesOf(
    stage.axes.map((_, i) => [unit(i, -1), unit(i, 1)].map(view.to)),
    "sg-box",
  );
  if (stage.dimension > 1) {
    const rim = { shape: "sector", points: [unit(0, 0), unit(0, 1), unit(1, 1)], spread: Math.PI };
    sheet.line(outline(view, rim), "sg-grid");
  }
  drawMarks(sheet, view, styles, marks);
  if (labelled) labelMarks(sheet, view, styles, marks);
  return view;
}
