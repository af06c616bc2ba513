// A scene part of the way from one beat to another. Things move, and are not replaced.
import { cofactors } from "./camera.js";
import { each } from "../core/dom.js";
import { between, dot } from "./plane.js";
import { labelMarkup } from "./sheet.js";

const minus = (p, q) => p.map((value, i) => value - q[i]);

/** Gives the scene a share t of the way from one to another. */
export function blended(from, to, t) {
  const lens = blendedLens(from.lens, to.lens, t);
  const earlier = new Map(from.marks.filter(({ id }) => id).map((mark) => [mark.id, mark]));
  const marks = to.marks.map((mark) => {
    const old = earlier.get(mark.id);
    if (old?.shape !== mark.shape || old.points.length !== mark.points.length)
      return mark.id ? partly(mark, t) : mark;
    earlier.delete(mark.id);
    return moving(old, mark, t, lens);
  });
  return {
    ...to,
    lens,
    marks: [...marks, ...[...earlier.values()].map((mark) => partly(mark, 1 - t))],
  };
}

/** Blends two views. The zoom grows by equal factors, about the one point that they share. */
function blendedLens(from, to, t) {
  const [first, last] = [from, to].map(
    ({ matrix }) => Math.abs(cofactors(matrix).determinant) ** (1 / matrix.length),
  );
  const now = first ** (1 - t) * last ** t;
  const way =
    Math.abs(last / first - 1) < 0.01 ? t : (1 / first - 1 / now) / (1 / first - 1 / last);
  const matrix = from.matrix.map((row, i) =>
    row.map((value, k) => now * (((1 - t) * value) / first + (t * to.matrix[i][k]) / last)),
  );
  return { centre: between(from.centre, to.centre, way), matrix };
}

/** Gives a mark that comes or goes: a face folds, a step of the path grows, and all else fades.
 * @param {Mark} mark */
function partly(mark, share) {
  if (mark.shape === "step")
    return { ...mark, points: [mark.points[0], between(...mark.points, share)] };
  const fade = share * (mark.fade ?? 1);
  return mark.shape === "sector"
    ? { ...mark, spread: share * mark.spread, fade: Math.sqrt(fade) }
    : { ...mark, fade };
}

/** Gives a mark on its way between two places. Arrows and sectors swing. */
function moving(from, to, t, { matrix }) {
  const fade = from.fade === undefined ? undefined : from.fade + t * (1 - from.fade);
  if (to.shape !== "arrow" && to.shape !== "sector")
    return { ...to, fade, points: to.points.map((point, k) => between(from.points[k], point, t)) };
  const seen = (vector) => matrix.map((row) => dot(row, vector));
  const length = (vector) => Math.hypot(...seen(vector));
  const arms = ({ points }) => points.slice(1).map((point) => minus(point, points[0]));
  const resized = (arm, k, like) =>
    arm.map((value) => (value * length(like[k])) / (length(arm) || 1));
  let [first, last] = [arms(from), arms(to)];
  // A whole disc has no middle of its own, and a sector is the same on either side of its middle.
  if (from.spread > 3.14) first = last.map((arm, k) => resized(arm, k, first));
  else if (to.spread > 3.14) last = first.map((arm, k) => resized(arm, k, last));
  const agree = first.map((arm, k) => dot(seen(arm), seen(last[k])) >= 0);
  if (agree[0] && agree[1] === false) first[1] = first[1].map((value) => -value);
  const centre = between(from.points[0], to.points[0], t);
  const tips = first.map((arm, k) => {
    const swung = between(arm, last[k], t);
    const scale = ((1 - t) * length(arm) + t * length(last[k])) / (length(swung) || 1);
    return centre.map((value, i) => value + scale * swung[i]);
  });
  return {
    ...to,
    fade,
    points: [centre, ...tips],
    spread: (1 - t) * (from.spread ?? 0) + t * (to.spread ?? 0),
  };
}

/** Writes each label on its way from where it last stood. */
export function slidingLabels(from, to, t) {
  const earlier = new Map(from.map((label) => [label.id, label]));
  const faded = (label, share) => labelMarkup(label, `opacity="${Math.max(share, 0).toFixed(2)}"`);
  const staying = each(to, (label) => {
    const old = earlier.get(label.id);
    if (!earlier.delete(label.id)) return faded(label, 2 * t - 1);
    const [dx, dy] = minus(old.at, label.at).map((value) => (value * (1 - t)).toFixed(1));
    return labelMarkup(label, Number(dx) || Number(dy) ? `transform="translate(${dx} ${dy})"` : "");
  });
  return each([...earlier.values()], (label) => faded(label, 1 - 3 * t)) + staying;
}
