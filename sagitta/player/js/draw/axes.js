// The grid, the ticks and the axes' names, for a line or a plane. In 3D they are marks.
import { short, ticks } from "../core/numbers.js";
import { visiblePart } from "./plane.js";

/** Draws a plane's axes and ticks. A slanted view has no ticks, which would mislead.
 * @param {Sheet} sheet @param {Stage} stage */
export function planeAxes(sheet, stage, view, labelled) {
  const { left, top, right, bottom } = view.area;
  const { em } = sheet;
  const corners = [
    [left, top],
    [right, top],
    [left, bottom],
    [right, bottom],
  ].map(view.from);
  const [[x0, x1], [y0, y1]] = [0, 1].map((i) =>
    [Math.min, Math.max].map((end) => end(...corners.map((p) => p[i]))),
  );
  const line = stage.dimension === 1;
  const level = view.to([0, 0])[1];
  const row = line ? level + 2.6 * em : bottom + 0.75 * em;
  const lines = (values, ends) =>
    values.map((value) => [value, visiblePart(ends(value), view.area)]).filter(([, seen]) => seen);
  const upright = lines(ticks(x0, x1, (right - left) / (4.5 * em)), (x) =>
    line
      ? [level, row - 0.6 * em].map((y) => [view.to([x, 0])[0], y])
      : [
          [x, y0],
          [x, y1],
        ].map(view.to),
  );
  const across = lines(line ? [0] : ticks(y0, y1, (bottom - top) / (4.5 * em)), (y) =>
    [
      [x0, y],
      [x1, y],
    ].map(view.to),
  );
  const those = (isAxis) =>
    [...upright, ...across].filter(([value]) => !value === isAxis).map(([, seen]) => seen);
  sheet.strokesOf(those(false), "sg-grid");
  sheet.strokesOf(those(true), "sg-axis");
  if (!labelled || view.slanted) return;
  const half = (text, size) => sheet.textWidth(text, size) / 2;
  const [first, second] = stage.axes;
  sheet.label(first, [[right - half(first, 0.95), row]], "sg-axis-name", 0.95);
  if (!line)
    sheet.label(
      second,
      [[Math.max(left - em, half(second, 0.95) + 1), top + 0.6 * em]],
      "sg-axis-name",
      0.95,
    );
  for (const [value, [[x]]] of upright)
    sheet.label(short(value), [[x, row]], "sg-tick", 0.75, `x ${value}`);
  for (const [value, [[, y]]] of line ? [] : across) {
    const room = half(short(value), 0.75);
    sheet.label(
      short(value),
      [[Math.max(left - room - 2, room), y]],
      "sg-tick",
      0.75,
      `y ${value}`,
    );
  }
}
