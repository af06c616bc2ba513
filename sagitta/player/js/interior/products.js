// The gap, and each slack times its multiplier, against the steps on a log scale.
import { short, ticks } from "../core/numbers.js";
import { stripColumns } from "../core/strip.js";

/** Plots them up to a step, on the scale of the whole run.
 * @param {Sheet} sheet @param {Story} story */
export function drawProducts(sheet, story, step) {
  const { em, width, height } = sheet;
  const { gap, lines } = story.products;
  sheet.write("The gap", [0, 0.5 * em], "sg-flush", 0.85);
  const beside = [sheet.textWidth("The gap", 0.85) + 0.7 * em, 0.5 * em];
  sheet.write("each slack × its multiplier", beside, "sg-product sg-flush", 0.85);
  if (!gap.length) return;
  const [left, column] = stripColumns(sheet, story);
  const [low, high] = [Math.floor(Math.min(...lines.flat())), Math.floor(Math.max(...gap)) + 1];
  const [top, bottom] = [1.6 * em, height - 1.4 * em];
  const y = (power) => bottom - ((power - low) / (high - low)) * (bottom - top);
  sheet.rectangle(left + step * column, 1.1 * em, Math.max(column, 2), height, "sg-now");
  const stride = Math.ceil(((high - low) * 1.5 * em) / (bottom - top));
  for (let power = Math.ceil(low / stride) * stride; power <= high; power += stride) {
    sheet.strokesOf([[left, width].map((x) => [x, y(power)])], "sg-grid");
    sheet.label(short(10 ** power, 1), [[left / 2, y(power)]], "sg-tick", 0.7);
  }
  for (const values of [...lines, gap]) {
    const points = values
      .slice(0, step + 1)
      .map((power, k) => [left + (k + 0.5) * column, y(power)]);
    sheet.line(points, values === gap ? "sg-curve" : "sg-product");
    sheet.dot(points.at(-1), values === gap ? "" : "sg-product", values === gap ? 0.26 : 0.16);
  }
  const row = height - 0.5 * em;
  sheet.label("step", [[left / 2, row]], "sg-tick", 0.7);
  for (const k of ticks(0, story.kinds.length, width / (2.5 * em)).filter(Number.isInteger))
    sheet.label(short(k), [[left + (k + 0.5) * column, row]], "sg-tick", 0.7);
}
