// Judges a typed number against the one expected.
// teaching/answers/marker.py is its twin, and both pass tests/answers/cases.json.
import { compared, differenceOf, exactly, productOf, toFloat } from "../core/fractions.js";
import { ENTRY_LABEL, readFraction } from "./answer.js";

// A decimal of two places or more is rounded if it is right to two, whatever digits follow.
const TWO_PLACES = /^[^=≈]*([.,]\d\d|\d[eE][-−]\d)/;
// Nobody can type all of a float or a square root, so three correct digits are right.
const [FLOAT_SHARE, FLOAT_NOISE] = [5e-3, 1e-12];

/** @type {(value: Fraction) => Fraction} */
const sizeOf = ([top, bottom]) => [top < 0n ? -top : top, bottom];

/** Gives the verdict on a typed number, in which `letter` may stand for a huge M.
 * @param {string} typed
 * @param {Answer} answer
 * @returns {"right" | "rounded" | "close" | "wrong" | "unreadable"} */
export function judgeNumber(typed, { value, m = "0" }, letter = "") {
  const [rest, once, twice] = [0, 1, 2].map((k) =>
    readFraction(typed, letter ? { [letter]: k } : {}),
  );
  if (!rest || !once || !twice) return "unreadable";
  const multiple = differenceOf(once, rest);
  if (compared(multiple, differenceOf(twice, once))) return "unreadable";
  if (typeof value === "number")
    return Math.abs(toFloat(rest) - value) <= FLOAT_SHARE * Math.abs(value) + FLOAT_NOISE
      ? "right"
      : "wrong";
  const misses = [differenceOf(rest, exactly(value)), differenceOf(multiple, exactly(m))].map(
    sizeOf,
  );
  if (misses.every(([top]) => !top)) return "right";
  const isRounded = misses.every((miss) => compared(miss, [1n, 200n]) <= 0);
  if (isRounded && TWO_PLACES.test(typed.replace(ENTRY_LABEL, ""))) return "rounded";
  const isNear = compared(productOf(misses[0], [100n, 1n]), sizeOf(exactly(value))) <= 0;
  return isNear && value.includes("/") && m === "0" && !multiple[0] ? "close" : "wrong";
}

/** Gives the verdict on a screen, which asks again for the fraction of a rounded answer.
 * @param {Parameters<typeof judgeNumber>} given */
export function judgeOnScreen(...given) {
  const verdict = judgeNumber(...given);
  return verdict === "rounded" ? "close" : verdict;
}
