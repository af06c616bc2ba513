// Axes, ticks and their names, for a line, a plane and a box.
import { between, distance, middle } from "./camera.js";
import { short, ticks } from "./numbers.js";

const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

function axisName(name) {
  const match = /^([A-Za-z])_?(\d+)$/.exec(name);
  if (match) return match[1] + [...match[2]].map((digit) => SUBSCRIPTS[digit]).join("");
  return name.length > 14 ? `${name.slice(0, 13)}…` : name;
}

export function planeAxes(sheet, stage, view) {
  const { left, top, right, bottom } = view.area;
  const [[x0, y0], [x1, y1]] = [view.from([left, bottom]), view.from([right, top])];
  const [originX, originY] = view.to([0, 0]);
  const line = stage.dimension === 1;
  const row = line ? originY + 2.6 * sheet.em : bottom + 0.75 * sheet.em;
  const name = axisName(stage.axes[0]);
  sheet.label(name, [[right - sheet.textWidth(name, 0.95) / 2, row]], "sg-axis-name", 0.95);
  if (!line) {
    const upright = axisName(stage.axes[1]);
    const x = Math.max(left - sheet.em, sheet.textWidth(upright, 0.95) / 2 + 1);
    sheet.label(upright, [[x, top + 0.6 * sheet.em]], "sg-axis-name", 0.95);
  }
  const grid = [];
  for (const value of ticks(x0, x1, (right - left) / (4.5 * sheet.em))) {
    const [x] = view.to([value, 0]);
    grid.push(
      line
        ? [
            [x, originY],
            [x, row - 0.6 * sheet.em],
          ]
        : [
            [x, top],
            [x, bottom],
          ],
    );
    sheet.label(short(value), [[x, row]], "sg-tick", 0.75);
  }
  for (const value of line ? [] : ticks(y0, y1, (bottom - top) / (4.5 * sheet.em))) {
    const [, y] = view.to([0, value]);
    grid.push([
      [left, y],
      [right, y],
    ]);
    const width = sheet.textWidth(short(value), 0.75);
    sheet.label(short(value), [[Math.max(left - width / 2 - 2, width / 2), y]], "sg-tick", 0.75);
  }
  sheet.strokesOf(grid, "sg-grid-line");
  if (!line && originX > left && originX < right)
    sheet.line(
      [
        [originX, top],
        [originX, bottom],
      ],
      "sg-axis",
    );
  if (originY > top && originY < bottom)
    sheet.line(
      [
        [left, originY],
        [right, originY],
      ],
      "sg-axis",
    );
}

/** Draws the box's far walls, and returns a function that labels it once the rest has its place. */
export function boxAxes(sheet, stage, view) {
  const far = [0, 1, 2].map((i) =>
    view.facing([0, 1, 2].map((k) => Number(k === i))) > 0 ? 0 : 1,
  );
  const corner = (ends) => ends.map((end, i) => stage.box[i][end]);
  const moved = (ends, i, end) => ends.map((old, k) => (k === i ? end : old));
  const centre = view.to(middle([corner([0, 0, 0]), corner([1, 1, 1])]));
  const axes = [0, 1, 2].map((i) => {
    const values = ticks(...stage.box[i], 4);
    const at = (ends, value) => view.to(moved(corner(ends), i, value));
    const outer = [0, 1, 2].filter((k) => k !== i).map((k) => moved(far, k, 1 - far[k]));
    for (const ends of outer)
      sheet.strokesOf(
        values.map((v) => [at(far, v), at(ends, v)]),
        "sg-grid-line",
      );
    const edges = [far, ...outer].map((ends) => stage.box[i].map((value) => at(ends, value)));
    sheet.strokesOf(edges, "sg-box");
    // The ticks go on the lowest edge of the outline, or for the upright axis the leftmost.
    const [first, second] = edges.slice(1).map(middle);
    const pick = (i === 2 ? first[0] < second[0] : first[1] > second[1]) ? 0 : 1;
    return {
      name: axisName(stage.axes[i]),
      values,
      edge: edges[pick + 1],
      at: (value) => at(outer[pick], value),
    };
  });
  return () => {
    for (const { name, values, edge, at } of axes) {
      const [p, q] = edge;
      const length = distance(p, q) || 1;
      let out = [(q[1] - p[1]) / length, (p[0] - q[0]) / length];
      if (out[0] * (p[0] - centre[0]) + out[1] * (p[1] - centre[1]) < 0) out = out.map((v) => -v);
      const off = (point, gap) => point.map((value, k) => value + gap * sheet.em * out[k]);
      const places = [2.2, 1.2, -1].flatMap((gap) =>
        [0.5, 0.35, 0.65, 0.2, 0.8].map((t) => off(between(p, q, t), gap)),
      );
      sheet.label(name, places, "sg-axis-name", 0.95);
      for (const value of values)
        sheet.label(short(value), [off(at(value), 0.85)], "sg-tick", 0.75);
    }
  };
}
