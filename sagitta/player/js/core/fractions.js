// Exact numbers under the hand, as [numerator, denominator] in BigInts.
import { short } from "./numbers.js";

const LONGEST_FRACTION = 10n ** 12n;
const LONGEST_IN_A_LABEL = 6;

const magnitude = (whole) => (whole < 0n ? -whole : whole);

/** @param {Fraction} value */
function reduced([top, bottom]) {
  let [a, b] = [magnitude(top), magnitude(bottom)];
  while (b) [a, b] = [b, a % b];
  const divisor = bottom < 0n ? -a : a || 1n;
  return [top / divisor, bottom / divisor];
}

/** Reads a fraction from text such as -3/2, or from a whole number. */
export const exactly = (text) => [...String(text).split("/"), "1"].slice(0, 2).map(BigInt);
/** Writes a fraction as text.
 * @param {Fraction} value */
export const spelt = ([top, bottom]) => (bottom === 1n ? `${top}` : `${top}/${bottom}`);

/** @type {Arithmetic} */
export const sumOf = ([a, b], [c, d]) => reduced([a * d + c * b, b * d]);
/** @type {Arithmetic} */
export const differenceOf = ([a, b], [c, d]) => reduced([a * d - c * b, b * d]);
/** @type {Arithmetic} */
export const productOf = ([a, b], [c, d]) => reduced([a * c, b * d]);
/** @type {Arithmetic} */
export const quotientOf = ([a, b], [c, d]) => reduced([a * d, b * c]);
export const innerProduct = (u, v) => u.map((value, i) => productOf(value, v[i])).reduce(sumOf);
/** @param {Fraction} value */
export const signOf = ([top]) => Number(top > 0n) - Number(top < 0n);
/** Gives −1, 0 or 1 as the first is less, equal or greater.
 * @type {(first: Fraction, second: Fraction) => number} */
export const compared = ([a, b], [c, d]) => signOf([a * d - c * b]); // denominators are positive
/** @param {Fraction} value */
export const floorOf = ([top, bottom]) => top / bottom - BigInt(top % bottom < 0n);

/** @param {Fraction} value */
export function toFloat([top, bottom]) {
  const spare = BigInt(Math.max(0, bottom.toString(2).length - 900));
  return Number(top >> spare) / Number(bottom >> spare);
}

/** Gives a float as a fraction, to so many digits. */
export function fromFloat(value, digits = 12) {
  const [factor, power] = value.toExponential(digits - 1).split("e");
  const shift = Number(power) - digits + 1;
  const [whole, scale] = [BigInt(factor.replace(".", "")), 10n ** BigInt(Math.abs(shift))];
  return reduced(shift < 0 ? [whole, scale] : [whole * scale, 1n]);
}

/** Finds the fraction with the least denominator in an interval, by continued fractions.
 * @type {Arithmetic} */
export function simplestBetween(low, high) {
  const ceiling = [-floorOf([-low[0], low[1]]), 1n];
  if (compared(ceiling, high) <= 0) return ceiling;
  const whole = [floorOf(low), 1n];
  const inverted = (value) => quotientOf([1n, 1n], differenceOf(value, whole));
  return sumOf(whole, quotientOf([1n, 1n], simplestBetween(inverted(high), inverted(low))));
}

/** Gives a fraction as a sentence's quantity. See story/text/tree.py. */
export function asQuantity(value) {
  const near = toFloat(value);
  const isRounded = compared(fromFloat(near, 10), value) !== 0;
  const wholeDigits = Math.floor(Math.log10(Math.abs(near) || 1)) + 1;
  const digits = isRounded ? Math.min(Math.max(4, wholeDigits), 10) : 10;
  const decimal = String(Number(near.toPrecision(digits))).replace("e+", "e");
  const isShort = value.every((part) => magnitude(part) < LONGEST_FRACTION);
  const minus = (text) => text.replaceAll("-", "−");
  return ["q", isShort ? minus(spelt(value)) : null, minus(decimal), isRounded];
}

/** Writes a number for a label: as a fraction if that is short, and otherwise in decimals. */
export function inBrief(value, decimals) {
  const [, fraction] = asQuantity(value);
  const isShort = fraction && fraction.length <= LONGEST_IN_A_LABEL;
  return isShort && !decimals ? fraction : short(toFloat(value), 4);
}

/** Tells whether a number is like 5.3, which would look odd as 53/10.
 * @param {Fraction} value */
export const isPlainDecimal = ([, bottom]) => bottom > 4n && 1000n % bottom === 0n;
