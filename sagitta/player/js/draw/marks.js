// Marks on a sheet: their shapes from the back to the front, and their labels. See story/schema.py.
import { between, distance, holds, middle, visibleArea, visiblePart } from "./plane.js";

const ARC_POINTS = 32;
const BEHIND = 1;
const PLAIN = { layer: 10, radius: 0.36, size: 0.9, behind: 0 };
const LEVEL_PLACES = [0.12, 0.88, 0.25, 0.75, 0.38, 0.62];

export const styleOf = (styles, name) => styles[name] ?? PLAIN;

/** Gives a mark's points on the screen, with a sector's arc written out. */
export function outline(view, { shape, points, spread = 0 }) {
  const seen = points.map(view.to);
  if (shape !== "sector") return seen;
  const [centre, mid, side] = seen;
  const arc = [];
  for (let k = 0; k <= ARC_POINTS; k += 1) {
    const angle = spread * ((2 * k) / ARC_POINTS - 1);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const along = (i) => centre[i] + (mid[i] - centre[i]) * cos + (side[i] - centre[i]) * sin;
    arc.push([along(0), along(1)]);
  }
  return spread > 3.14 ? arc : [centre, ...arc];
}

/** @param {Sheet} sheet @param {Mark[]} marks */
export function drawMarks(sheet, view, styles, marks) {
  const placed = marks.map((mark) => {
    const [style, behind] = [styleOf(styles, mark.style), view.isBehind(mark)];
    return {
      mark,
      style,
      layer: behind ? BEHIND : style.layer,
      strength: behind ? style.behind : 1,
    };
  });
  for (const { mark, style, strength } of placed.sort((a, b) => a.layer - b.layer)) {
    if (strength && drawMark(sheet, view, mark, style, strength * (mark.fade ?? 1)))
      sheet.drawn.add(mark.style);
  }
}

/** Draws a mark, and tells whether any of it is seen.
 * @param {Sheet} sheet @param {Mark} mark */
function drawMark(sheet, view, mark, style, strength) {
  const { shape, constraint = mark.about } = mark;
  const [points, name] = [outline(view, mark), `sg-${mark.style}`];
  const owner = constraint ? `data-constraint="${constraint}"` : "";
  const paint = [
    strength < 1 && `opacity:${strength.toFixed(2)}`,
    style.shaded && `fill-opacity:${(style.fill * view.shade(mark)).toFixed(2)}`,
  ]
    .filter(Boolean)
    .join(";");
  const more = `data-shape="${shape}"${paint && ` style="${paint}"`}`;
  if (shape === "area" || shape === "sector")
    return sheet.clippedArea(points, name, `${more} ${owner}`);
  if (shape === "dot") {
    if (!holds(sheet.bounds, points[0])) return false;
    sheet.dot(points[0], name, style.radius, more);
    sheet.keepClear(points[0], 2 * style.radius);
    return true;
  }
  const seen = points.length === 2 && visiblePart(points, sheet.bounds);
  if (seen && mark.style !== "grid") sheet.avoid(seen);
  if (seen && constraint) sheet.line(seen, "sg-target", owner);
  if (seen && mark.style === "edge") sheet.keepOff(seen);
  if (shape === "arrow") {
    sheet.keepClear(points[1], 0.5);
    return sheet.arrow(points, name, mark.style === "axis" ? 0.5 : 0.8, more);
  }
  const drawn = sheet.clippedLine(points, name, more);
  if (shape === "step" && seen) {
    if (holds(sheet.bounds, points[0])) sheet.dot(points[0], name, style.radius);
    const length = distance(...seen) / sheet.em;
    if (length > 1.3) sheet.head([seen[0], between(...seen, 0.5 + 0.4 / length)], name, 0.8);
  }
  return drawn;
}

/** @param {Sheet} sheet @param {Mark[]} marks */
export function labelMarks(sheet, view, styles, marks, decimals = false) {
  for (const mark of marks.filter(({ label }) => label)) {
    const [points, style] = [outline(view, mark), `sg-${mark.style}`];
    const [text, { size }] = [
      (decimals && mark.rounded) || mark.label,
      styleOf(styles, mark.style),
    ];
    const { id, shape } = mark;
    if (shape === "line" && ["level", "sliding", "added"].includes(mark.style)) {
      const seen = visiblePart(points, sheet.bounds);
      if (seen) sheet.labelAlong(text, seen, LEVEL_PLACES, style, size, { id });
    } else {
      const place = beside(sheet, shape, points);
      const near = mark.style === "tick" || shape === "step";
      if (place && shape === "dot" && !near) sheet.labelDot(text, ...place, style, size, id);
      else if (place) sheet.labelNear(text, ...place, style, size, { id, near });
    }
  }
}

/** Gives where a label belongs, and the side to try first. */
function beside({ bounds }, shape, points) {
  const [first, last] = [points[0], points.at(-1)];
  const heading = Math.atan2(last[1] - first[1], last[0] - first[0]);
  if (shape === "arrow" || shape === "dot")
    return holds(bounds, last) && [last, shape === "arrow" ? heading : -2.3];
  const seen = points.length > 2 ? visibleArea(points, bounds) : visiblePart(points, bounds);
  return seen?.length > 0 && [middle(seen), heading - 1.57];
}
