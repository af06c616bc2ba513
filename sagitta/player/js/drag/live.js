// A problem that changes under the hand: its region, cut out afresh in floats for each frame.
import { exactly, inBrief, signOf, toFloat } from "../core/fractions.js";
import { between, dot } from "../draw/plane.js";

const SLACK = 1e-9;
const BEYOND = 9; // pictures: how far a plane's region is followed

/** Reads the numbers of a model from story/picture/live.py as fractions.
 * @param {LiveModel} model */
export function readModel({ objective, constant, rows, ...rest }) {
  return {
    ...rest,
    objective: objective.map(exactly),
    constant: exactly(constant),
    rows: rows.map(({ a, b, relation }) => ({ a: a.map(exactly), b: exactly(b), relation })),
  };
}

/** Gives a row as a·x ≥ b, in floats. */
export function halfOf({ a, b, relation }) {
  const side = relation === "<=" ? -1 : 1;
  return { a: a.map((value) => side * toFloat(value)), b: side * toFloat(b) };
}

const flipped = ({ a, b }) => ({ a: a.map((value) => -value), b: -b });

/** Gives a·x − b, or 0 where that is only rounding. */
function excessAt({ a, b }, point) {
  const excess = dot(a, point) - b;
  const size = a.reduce((sum, value, i) => sum + Math.abs(value * point[i]), Math.abs(b));
  return Math.abs(excess) <= SLACK * size ? 0 : excess;
}

export const isOn = (half, point) => excessAt(half, point) === 0;

/** Cuts a convex polygon, which may have shrunk to a segment or a point, by a half-space. */
function cutBy(points, half) {
  const excess = points.map((point) => excessAt(half, point));
  if (excess.every((value) => value >= 0)) return points;
  return points.flatMap((point, k) => {
    const [before, now] = [excess.at(k - 1), excess[k]];
    const crosses = before * now < 0 && (points.length > 2 || k > 0);
    const crossing = crosses ? [between(points.at(k - 1), point, before / (before - now))] : [];
    return now < 0 ? crossing : [...crossing, point];
  });
}

const rectangle = ([across, up]) =>
  [0, 1, 2, 3].map((k) => [across[Number(k === 1 || k === 2)], up[Number(k > 1)]]);

const wallsOf = (box) =>
  box.flatMap(([low, high], i) => {
    const a = box.map((_, k) => Number(k === i));
    return [{ a, b: low }, flipped({ a, b: high })];
  });

/** Gives the part of a boundary that is within the box. */
export function boundaryIn(box, half) {
  const sizes = half.a.map((value, i) => Math.abs(value) * (box[i][1] - box[i][0]));
  const axis = sizes.indexOf(Math.max(...sizes));
  if (!sizes[axis]) return [];
  const others = box.filter((_, i) => i !== axis);
  const corners = (box.length === 2 ? others[0].map((v) => [v]) : rectangle(others)).map((rest) => {
    const point = rest.toSpliced(axis, 0, 0);
    return point.with(axis, (half.b - dot(half.a, point)) / half.a[axis]);
  });
  return wallsOf(box)
    .slice(2 * axis, 2 * axis + 2)
    .reduce(cutBy, corners);
}

/** Gives rows as half-spaces, two for an equation. */
export function cutsOf(rows) {
  return rows.flatMap((row) => [
    halfOf(row),
    ...(row.relation === "=" ? [flipped(halfOf(row))] : []),
  ]);
}

export const partIn = (points, cuts) => cuts.reduce(cutBy, points);

/** Grows a plane's box far past what is seen, so that the picture can be panned. */
export function reachOf(box) {
  const more = box.length === 2 ? BEYOND : 0;
  return box.map(([low, high]) => [low - more * (high - low), high + more * (high - low)]);
}

export const regionIn = (box, rows) => partIn(rectangle(box), cutsOf(rows));

/** Makes a point, a segment or a polygon, as a list of none or one mark. */
export function figureOf(style, points, more = {}) {
  const shape = [null, "dot", "line"][points.length] ?? "area";
  return points.length ? [{ shape, style, points, ...more }] : [];
}

/** Draws a region, as story/picture/solid.py draws one that stays. */
export function regionMarks(box, rows) {
  if (box.length === 2) {
    const points = regionIn(box, rows);
    return figureOf(points.length > 2 ? "region" : "thin-region", points);
  }
  const cuts = cutsOf(rows);
  const isSolid = rows.every(({ relation }) => relation !== "=");
  const faces = [...rows.map(halfOf), ...wallsOf(box)]
    .map((half, j) => ({ half, j, points: partIn(boundaryIn(box, half), cuts) }))
    .filter(({ points }) => points.length);
  if (faces.every(({ points }) => points.length < 3))
    return faces.flatMap(({ points }) => figureOf("thin-region", points));
  return faces.flatMap(({ half, j, points }) => {
    const normals = isSolid ? [half.a] : undefined;
    if (points.length < 3) return [];
    if (j >= rows.length) return figureOf("open", points, { normals });
    const rim = { shape: "line", style: "rim", points: [...points, points[0]], normals };
    return [...figureOf("solid", points, { normals, constraint: j + 1 }), rim];
  });
}

export const pointLabel = (x, decimals) => `(${x.map((v) => inBrief(v, decimals)).join(", ")})`;

/** Writes a sum such as 3x − y. */
export function sumInBrief(coefficients, names, decimals) {
  const terms = coefficients.flatMap((value, i) => {
    const size = inBrief([BigInt(signOf(value)) * value[0], value[1]], decimals);
    const gap = size.includes("/") || /^.\p{L}/u.test(names[i]) ? " " : "";
    const term = `${signOf(value) < 0 ? "−" : "+"} ${size === "1" ? "" : size + gap}${names[i]}`;
    return signOf(value) ? [term] : [];
  });
  return terms.join(" ").replace(/^\+ /, "").replace(/^− /, "−") || "0";
}

const RELATION_SIGNS = { "<=": "≤", ">=": "≥", "=": "=" };

export const rowInBrief = ({ a, relation, b }, names, decimals) =>
  `${sumInBrief(a, names, decimals)} ${RELATION_SIGNS[relation]} ${inBrief(b, decimals)}`;

/** Gives the level line or plane at an exact value, and the part of it that is feasible. */
export function levelAt(box, { objective, constant, rows }, value) {
  const level = { a: objective.map(toFloat), b: toFloat(value) - toFloat(constant) };
  const whole = boundaryIn(box, level);
  return { whole, feasible: partIn(whole, cutsOf(rows)) };
}
