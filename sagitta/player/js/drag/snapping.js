// Turns a gesture in a 2D picture into a new problem, with numbers that a class can work with.
import {
  compared,
  differenceOf,
  exactly,
  fromFloat,
  innerProduct,
  productOf,
  quotientOf,
  signOf,
  simplestBetween,
  sumOf,
  toFloat,
} from "../core/fractions.js";
import { halfOf, isOn, regionIn } from "./live.js";
import { dot, middle } from "../draw/plane.js";

const SLOPE_SLACK = 1 / 22;
const PARALLEL_WITHIN = Math.PI / 90;

const negated = (pair) => pair.map(([top, bottom]) => [-top, bottom]);
const simplestNear = (value, slack) =>
  simplestBetween(fromFloat(value - slack), fromFloat(value + slack));

function crossingOf({ a: [a, b], b: e }, { a: [c, d], b: f }) {
  const cross = (p, q, r, s) => differenceOf(productOf(p, q), productOf(r, s));
  const determinant = cross(a, d, b, c);
  if (!signOf(determinant)) return null;
  return [cross(e, d, b, f), cross(a, f, e, c)].map((value) => quotientOf(value, determinant));
}

/** Gives a point in exact numbers, if two of the rows meet there. */
function vertexAt(rows, point) {
  const [first, ...others] = rows.filter((row) => row.a.some(signOf) && isOn(halfOf(row), point));
  return others.map((row) => crossingOf(first, row)).find(Boolean) ?? null;
}

/** Lists the corners that the region has without one row. */
export function cornersWithout({ rows }, j, box) {
  const rest = rows.toSpliced(j, 1);
  return regionIn(box, rest).flatMap((point) => {
    const vertex = vertexAt(rest, point);
    return vertex ? [vertex] : [];
  });
}

/** Gives a simple right-hand side for a line near a point. */
function levelThrough(a, point, grain) {
  const normal = a.map(toFloat);
  const slack = Math.max(...normal.map((value, i) => Math.abs(value * grain[i]))) / 2;
  const value = dot(normal, point);
  return slack < 0.5 ? simplestNear(value, slack) : exactly(BigInt(Math.round(value)));
}

/** Snaps a direction to a favoured one that is close, or else to small whole numbers. */
function snappedDirection([x, y], favoured = []) {
  for (const normal of favoured) {
    const [a, b] = normal.map(toFloat);
    const ahead = a * x + b * y;
    if (Math.atan2(Math.abs(a * y - b * x), Math.abs(ahead)) < PARALLEL_WITHIN)
      return ahead > 0 ? normal : negated(normal);
  }
  const longer = Math.max(Math.abs(x), Math.abs(y));
  const simple = [x, y].map((value) => simplestNear(value / longer, SLOPE_SLACK));
  return simple.map((value) => productOf(value, [simple[0][1] * simple[1][1], 1n]));
}

/** Makes a row from a stroke. Its feasible side is the one that holds the region's middle. */
function drawnRow({ rows }, { start, end, grain, box }) {
  // The slope is snapped as it looks on the screen, where the axes may be scaled apart.
  const ratio = Math.abs(grain[0] / grain[1]);
  const aspect = simplestNear(ratio, ratio / 5);
  const [dx, dy] = snappedDirection([(end[0] - start[0]) / toFloat(aspect), end[1] - start[1]]);
  const normal = [productOf(dy, [aspect[1], 1n]), productOf(dx, [-aspect[0], 1n])];
  const a = (signOf(normal[0]) || signOf(normal[1])) > 0 ? normal : negated(normal);
  const b = levelThrough(a, middle([start, end]), grain);
  const corners = regionIn(box, rows).filter((point) => vertexAt(rows, point));
  const inside = corners.length ? dot(a.map(toFloat), middle(corners)) : 0;
  return { a, b, relation: inside <= toFloat(b) ? "<=" : ">=" };
}

/** Gives the model after a gesture. Its `grain` is how far ten pixels reach. */
export function edited(model, gesture) {
  const { tool, constraint, start, end, corner, grain } = gesture;
  const { rows } = model;
  if (tool === "remove") return { ...model, rows: rows.toSpliced(constraint - 1, 1) };
  if (tool === "add") return { ...model, rows: [...rows, drawnRow(model, gesture)] };
  if (tool === "objective") {
    const normals = rows.map(({ a }) => a).filter((a) => a.some(signOf));
    const better = snappedDirection([end[0] - start[0], end[1] - start[1]], normals);
    return { ...model, objective: model.sense === "max" ? better : negated(better) };
  }
  const row = rows[constraint - 1];
  const b = corner ? innerProduct(row.a, corner) : levelThrough(row.a, end, grain);
  return { ...model, rows: rows.with(constraint - 1, { ...row, b }) };
}

/** Gives {x, value}, or else {status}. Floats find the corner, and exact numbers give it. */
export function solvedInThePlane({ rows, objective, constant, sense }, box) {
  const region = regionIn(box, rows);
  if (!region.length) return { status: "infeasible" };
  const better = sense === "max" ? 1 : -1;
  const gain = { a: objective.map((value) => better * toFloat(value)) };
  gain.b = Math.max(...region.map((point) => dot(gain.a, point)));
  const best = region.filter((point) => isOn(gain, point));
  const x = best.map((point) => vertexAt(rows, point)).find(Boolean);
  if (x) return { x, value: sumOf(innerProduct(objective, x), constant) };
  const isAlong = ({ a }) =>
    a.some(signOf) && !compared(productOf(a[0], objective[1]), productOf(a[1], objective[0]));
  const isEdge =
    best.length > 1 &&
    rows.some((row) => isAlong(row) && best.every((point) => isOn(halfOf(row), point)));
  return { status: isEdge || !objective.some(signOf) ? "optimal along a whole line" : "unbounded" };
}
