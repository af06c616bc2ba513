// Clipping on the screen, and the region that is cut out and solved while a line is dragged.
import assert from "node:assert/strict";
import test from "node:test";
import { spelt } from "../../sagitta/player/js/core/fractions.js";
import { readModel, regionIn, rowInBrief } from "../../sagitta/player/js/drag/live.js";
import { edited, solvedInThePlane } from "../../sagitta/player/js/drag/snapping.js";
import { visibleArea, visiblePart } from "../../sagitta/player/js/draw/plane.js";

const points = (text) => text.split(", ").map((point) => point.split(" ").map(Number));
const sorted = (found) => found.map((p) => p.map((v) => Number(v.toFixed(9)) + 0).join(" ")).sort();
const SCREEN = { left: 0, top: 0, right: 10, bottom: 10 };
const BOX = points("-100 100, -100 100");

/** Makes the model that maximises 3x + 2y, with x, y ≥ 0 and rows such as "1 1 <= 4". */
function model(...rows) {
  const row = ([a, b, relation, side]) => ({ a: [a, b], relation, b: side });
  const all = [...rows, "1 0 >= 0", "0 1 >= 0"].map((text) => row(text.split(" ")));
  return readModel({
    names: ["x", "y"],
    sense: "max",
    objective: ["3", "2"],
    constant: "0",
    rows: all,
  });
}

test("segments and polygons are cut at the picture's edge", () => {
  assert.deepEqual(visiblePart(points("-5 5, 15 5"), SCREEN), points("0 5, 10 5"));
  assert.equal(visiblePart(points("-5 4, 4 -5"), SCREEN), null);
  const seen = visibleArea(points("5 5, 15 5, 5 15"), SCREEN);
  assert.deepEqual([...new Set(sorted(seen))], ["10 10", "10 5", "5 10", "5 5"]);
});

test("the region has the corners of its constraints", () => {
  const corners = regionIn(BOX, model("1 1 <= 4", "1 0 <= 3").rows);
  assert.deepEqual(sorted(corners), ["0 0", "0 4", "3 0", "3 1"]);
});

test("a problem in the plane is solved exactly", () => {
  const { x, value } = solvedInThePlane(model("1 2 <= 4", "3 1 <= 3"), BOX);
  assert.deepEqual([...x, value].map(spelt), ["2/5", "9/5", "24/5"]);
  assert.deepEqual(solvedInThePlane(model("1 1 <= -1"), BOX), { status: "infeasible" });
  assert.deepEqual(solvedInThePlane(model("1 -1 <= 1"), BOX), { status: "unbounded" });
});

test("a gesture gives numbers that a class can work with", () => {
  const last = (gesture, j) => {
    const { rows, names } = edited(model("1 1 <= 4"), { ...gesture, grain: [0.2, 0.2], box: BOX });
    return rowInBrief(rows.at(j), names, false);
  };
  assert.equal(last({ tool: "move", constraint: 1, end: [2.02, 3.01] }, 0), "x + y ≤ 5");
  assert.equal(last({ tool: "add", start: [0, 3.01], end: [6.02, 0] }, -1), "x + 2y ≤ 6");
});
