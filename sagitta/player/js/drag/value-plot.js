// The optimum against one number, over its whole range.
import { exactly, fromFloat, inBrief, toFloat } from "../core/fractions.js";
import { short, ticks } from "../core/numbers.js";
import { between } from "../draw/plane.js";
import { alongLine } from "./what-if.js";

const MOST_LABELLED = 12; // stretches

function plotArea({ width, height, em }) {
  return { left: 3.2 * em, right: width - 0.8 * em, top: 1.5 * em, bottom: height - 2.5 * em };
}

/** Gives the number that a place on the plot stands for.
 * @param {Sheet} sheet */
export function plottedAt(sheet, { low, high }, [x]) {
  const { left, right } = plotArea(sheet);
  return low + ((x - left) / (right - left)) * (high - low);
}

/** @param {Sheet} sheet */
export function drawValuePlot(sheet, whatIf, decimals) {
  const { curve, slider, setting } = whatIf;
  const { em } = sheet;
  const { left, right, top, bottom } = plotArea(sheet);
  const spans = (setting.spans ??= curve.stretches.map((stretch) => spanOf(stretch, slider)));
  const heights = spans.flatMap(({ values }) => values ?? []);
  const [least, most] = heights.length ? [Math.min(...heights), Math.max(...heights)] : [0, 0];
  const margin = 0.15 * (most - least) || Math.abs(most) / 2 || 1;
  const x = (t) => left + ((t - slider.low) / (slider.high - slider.low)) * (right - left);
  const y = (v) => bottom - ((v - least + margin) / (most - least + 2 * margin)) * (bottom - top);
  const here = whatIf.outcomeAt(slider.value);

  const shade = ({ ends: [from, to] }, style) =>
    sheet.rectangle(x(from), top, x(to) - x(from), bottom - top, style);
  const current = spans.filter(({ stretch }) => stretch.piece === setting.ghost.stretch.piece);
  if (setting.ghost.value) shade({ ends: [current[0].ends[0], current.at(-1).ends[1]] }, "sg-now");
  for (const span of spans.filter(({ values }) => !values)) shade(span, "sg-cell");
  const levels = heights.length
    ? ticks(least - margin, most + margin, (bottom - top) / (2 * em))
    : [];
  sheet.strokesOf(
    levels.map((v) => [
      [left, y(v)],
      [right, y(v)],
    ]),
    "sg-grid",
  );
  sheet.line(
    [
      [left, top],
      [left, bottom],
      [right, bottom],
    ],
    "sg-axis",
  );
  const optimal = spans.filter(({ values }) => values);
  const segmentOf = ({ ends, values }) => ends.map((t, k) => [x(t), y(values[k])]);
  const breaks = spans
    .slice(1)
    .filter(({ stretch }, k) => stretch.piece !== spans[k].stretch.piece);
  const isFew = spans.length <= MOST_LABELLED;
  if (isFew)
    sheet.strokesOf(
      spans.slice(1).map(({ ends: [t] }) => [
        [x(t), top],
        [x(t), bottom],
      ]),
      "sg-guide",
    );
  sheet.strokesOf(optimal.map(segmentOf), "sg-curve sg-working");
  for (const span of isFew ? optimal : []) sheet.avoid(segmentOf(span));

  const across = x(toFloat(slider.value));
  sheet.line(
    [
      [across, top],
      [across, bottom],
    ],
    "sg-sliding",
  );
  if (setting.ghost.value)
    sheet.dot([x(toFloat(setting.now)), y(toFloat(setting.ghost.value))], "sg-ghost", 0.3);
  if (here.value) {
    const spot = [across, y(toFloat(here.value))];
    sheet.dot(spot, "sg-point");
    sheet.keepClear(spot, 0.8);
    sheet.labelNear(inBrief(here.value, decimals), spot, -2.3, "sg-point", 0.9);
  }

  const flush = (text, size, row) => [[sheet.textWidth(text, size) / 2, row]];
  sheet.label(
    `The ${curve.best}`,
    flush(`The ${curve.best}`, 0.85, 0.6 * em),
    "sg-chart-title",
    0.85,
  );
  const shaded = "shaded: the range it started in";
  if (setting.ghost.value)
    sheet.label(shaded, [[right - sheet.textWidth(shaded, 0.75) / 2, 0.6 * em]], "sg-tick", 0.75);
  sheet.label(
    curve.axis.slice(0, 50),
    [[(left + right) / 2, bottom + 1.85 * em]],
    "sg-chart-title",
    0.85,
  );
  const under = (t) => [[x(t), bottom + 0.7 * em]];
  for (const { stretch, ends } of breaks.slice(0, 200))
    sheet.label(inBrief(exactly(stretch.from), decimals), under(ends[0]), "sg-point", 0.85);
  for (const t of ticks(slider.low, slider.high, (right - left) / (5 * em)))
    sheet.label(short(t), under(t), "sg-tick", 0.75);
  for (const v of levels)
    sheet.label(
      short(v),
      [[left - 3 - sheet.textWidth(short(v), 0.75) / 2, y(v)]],
      "sg-tick",
      0.75,
    );
  for (const span of isFew
    ? spans
    : spans.filter(({ stretch }) => stretch === here.stretch || !stretch.line)) {
    const { stretch, ends } = span;
    const centre = x((ends[0] + ends[1]) / 2);
    const fits = (text, size) =>
      !isFew || sheet.textWidth(text, size) < x(ends[1]) - x(ends[0]) + 0.3 * em;
    if (!stretch.line) {
      sheet.label(
        stretch.status,
        [0.5, 0.3, 0.7].map((t) => [centre, top + t * (bottom - top)]),
        "sg-tick",
        0.8,
      );
      continue;
    }
    const rate = inBrief(exactly(stretch.line[1]), decimals);
    const slope = [`${curve.slope} ${rate}`, rate].find((text) => fits(text, 0.8));
    const [, height] = between(...segmentOf(span), 0.5);
    const overItsPiece = [1, -1, 1.7, -1.7, 2.5, -2.5].map((down) => [centre, height + down * em]);
    if (slope) sheet.label(slope, overItsPiece, "sg-working", 0.8);
    const basis = `{${stretch.working.join(", ")}}`;
    if (curve.n <= 8 && fits(basis, 0.75))
      sheet.label(
        basis,
        [
          [centre, bottom - 0.6 * em],
          [centre, top + 0.6 * em],
        ],
        "sg-tick",
        0.75,
      );
  }
}

/** Gives a stretch's ends within the slider's, and the optimum there. */
function spanOf(stretch, { low, high }) {
  const exactEnds = [stretch.from, stretch.to].map((end, k) =>
    end === null ? fromFloat(k ? high : low) : exactly(end),
  );
  const values = stretch.line && exactEnds.map((t) => toFloat(alongLine(stretch.line, t)));
  return { stretch, ends: exactEnds.map(toFloat), values };
}
