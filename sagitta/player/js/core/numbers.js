// Numbers that depend on the zoom. They are written as story/text/numbers.py writes the rest.
import { clamp } from "./dom.js";

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** A float for an axis or a bar. */
export function short(value, digits = 6) {
  const [factor, power] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e")
    .map(Number);
  const sign = value < 0 ? "−" : "";
  if (-5 < power && power < 6)
    return sign + Number(Math.abs(value).toPrecision(Math.max(digits, power + 1)));
  const raised = String(power).replace(/./g, (digit) => SUPERSCRIPTS[digit] ?? "⁻");
  return `${sign}${factor === 1 ? "" : `${factor}·`}10${raised}`;
}

/** Round values that divide an interval into about `count` parts. */
export function ticks(low, high, count) {
  const rough = (high - low) / Math.max(count, 1);
  if (!(rough > 0) || !Number.isFinite(rough)) return [low];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step);
  const length = clamp(Math.floor(high / step) - first + 1, 0, 50);
  return Array.from({ length }, (_, k) => (first + k) * step);
}
