// The picture of a problem that has been changed by hand, with the old optimum as a ghost.
import { inBrief, isPlainDecimal, toFloat } from "../core/fractions.js";
import {
  boundaryIn,
  figureOf,
  halfOf,
  levelAt,
  pointLabel,
  reachOf,
  regionMarks,
  rowInBrief,
} from "./live.js";
import { CROWDED } from "../draw/scene.js";

/** Makes the scene of a problem as it is (`model`) and `was`. `moved` is a row's index, and
 * `optimum` and `ghost` are {x, value} in exact numbers, or null.
 * @param {Stage} stage */
export function changedScene(
  stage,
  { model, was, moved, optimum, ghost, box = stage.box },
  decimals,
) {
  const reach = reachOf(box);
  const lineOf = (row) => boundaryIn(reach, halfOf(row));
  const roles = model.rows.map((_, j) => (j === moved ? "working" : "idle"));
  const isDrawn = (j) => j === moved || (box.length === 2 && roles.length <= CROWDED);
  const lines = model.rows.map((row, j) => (isDrawn(j) ? lineOf(row) : []));
  const marks = [
    ...stage.marks.filter(({ style }) => ["axis", "tick", "grid"].includes(style)),
    ...regionMarks(reach, model.rows),
    ...lines.flatMap((points, j) =>
      points.length >= box.length && (box.length === 2 || j === moved)
        ? figureOf(
            box.length === 2 ? roles[j] : "flat",
            points,
            box.length === 2 ? { constraint: j + 1 } : {},
          )
        : [],
    ),
  ];
  const isAway = ghost && String(ghost.x) !== String(optimum?.x);
  if (
    was.rows[moved] &&
    box.length === 2 &&
    String(was.rows[moved].b) !== String(model.rows[moved].b)
  )
    marks.push(...figureOf("ghost", lineOf(was.rows[moved])));
  if (optimum) marks.push(...optimumMarks(reach, model, optimum, decimals));
  if (isAway)
    marks.push(
      ...figureOf("ghost", [ghost.x.map(toFloat)], {
        label: `was ${pointLabel(ghost.x, decimals)}`,
      }),
    );
  const boundaries = model.rows.map((row, j) => {
    if (j !== moved) return { ...stage.boundaries[j], points: lines[j] };
    const caption = rowInBrief(row, model.names, decimals || isPlainDecimal(row.b));
    return { points: lines[j], normal: halfOf(row).a, equation: row.relation === "=", caption };
  });
  return { stage: { ...stage, boundaries }, marks, roles, decimals, moment: "live" };
}

function optimumMarks(box, model, { x, value }, decimals) {
  const { whole, feasible } = levelAt(box, model, value);
  const label = `${model.lead}${inBrief(value, decimals)}`;
  const point = [x.map(toFloat)];
  return [
    ...figureOf("optimal", feasible.length > 1 ? feasible : point),
    ...(box.length === 2 ? figureOf("level", whole, { label }) : []),
    ...figureOf("point", point, { label: pointLabel(x, decimals) }),
  ];
}

/** @param {Stage} stage */
export const changeKey = ({ dimension }) => ({
  region: "feasible",
  solid: "feasible",
  ...(dimension === 3 ? { flat: "the plane that moves" } : { working: "the line that moves" }),
  level: "same objective as the optimum",
  optimal: "optimal",
  ghost: "as it was",
});
