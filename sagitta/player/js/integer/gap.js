// The best bound and the incumbent's value against the steps, with the gap between them.
import { short, ticks } from "../core/numbers.js";
import { stripColumns } from "../core/strip.js";

/** Plots the gap up to a step. The scale is the whole run's, unless that is `secret`.
 * @param {Sheet} sheet @param {Story} story */
export function drawGap(sheet, story, step, secret) {
  const { em, width, height } = sheet;
  const { bound, incumbent } = story.gap;
  const [left, column] = stripColumns(sheet, story);
  const known = [bound, incumbent]
    .flatMap((values) => (secret ? values.slice(0, step + 1) : values))
    .filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const [top, bottom] = [1.6 * em, height - 1.4 * em];
  const y = (value) =>
    high > low ? bottom - ((value - low) / (high - low)) * (bottom - top) : top;
  /** Gives the corners of a staircase, from the step at which `since` is first known. */
  const stairs = (values, since = values) => {
    const points = [];
    for (let k = since.findIndex((value) => value !== null); k >= 0 && k <= step; k += 1) {
      if (values[k] === null) break;
      const corner = [left + k * column, y(values[k])];
      const onward = [corner[0] + column, corner[1]];
      if (points.length && Math.abs(corner[1] - points.at(-1)[1]) < 0.5)
        points.at(-1)[0] = onward[0];
      else points.push(corner, onward);
    }
    return points;
  };
  sheet.rectangle(left + step * column, 1.1 * em, Math.max(column, 2), height, "sg-now");
  const found = stairs(incumbent);
  if (found.length) sheet.area([...stairs(bound, incumbent), ...[...found].reverse()], "sg-gap");
  for (const [points, style] of [
    [stairs(bound), "sg-curve sg-bound"],
    [found, "sg-curve sg-best"],
  ])
    if (points.length) sheet.line(points, String(style));
  const parts = [
    bound[step] !== null && [`Best bound ${short(bound[step], 5)}`, "sg-bound"],
    incumbent[step] !== null && [`best point so far ${short(incumbent[step], 5)}`, "sg-best"],
    incumbent[step] !== null && [
      `gap ${short(Math.abs(bound[step] - incumbent[step]), 4)}`,
      "sg-chart-title",
    ],
  ].filter(Boolean);
  let across = 0;
  for (const [words, style] of parts.length ? parts : [["Best bound", "sg-chart-title"]]) {
    sheet.write(words, [across, 0.5 * em], `${style} sg-flush`, 0.85);
    across += sheet.textWidth(words, 0.85) + 0.7 * em;
  }
  for (const value of known.length ? [high, low] : [])
    sheet.label(short(value, 4), [[left / 2, y(value)]], "sg-tick", 0.7);
  const row = height - 0.5 * em;
  sheet.label("step", [[left / 2, row]], "sg-tick", 0.7);
  const last = secret ? step : story.kinds.length;
  for (const k of ticks(0, last, (last * column) / (2.5 * em) || 1).filter(Number.isInteger))
    sheet.label(short(k), [[Math.min(left + (k + 0.5) * column, width - em), row]], "sg-tick", 0.7);
}
