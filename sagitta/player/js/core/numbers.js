// Numbers that depend on the zoom. The exports have their twins, and both pass tests/js/numbers.json.
import { clamp } from "./dom.js";

export const BADGE = 1.35;
const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** Writes a float for an axis or a bar. */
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

/** Gives round values that divide an interval into about `count` parts. */
export function ticks(low, high, count) {
  const rough = (high - low) / Math.max(count, 1);
  if (!(rough > 0) || !Number.isFinite(rough)) return [low];
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999);
  const first = Math.ceil(low / step);
  const length = clamp(Math.floor(high / step) - first + 1, 0, 50);
  return Array.from({ length }, (_, k) => (first + k) * step);
}

/** Gives the width and height of a constraint's circled number. */
export function badgeInEms(number, role) {
  const scale = role === "idle" ? 0.82 : 1;
  return [scale * Math.max(BADGE, 0.55 * String(number).length + 0.6), scale * BADGE];
}
