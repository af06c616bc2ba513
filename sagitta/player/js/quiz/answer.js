// Reads the number or vector that someone types into a box or a form.
// teaching/answers/reader.py is its twin, and both pass tests/answers/cases.json.
import { productOf, quotientOf, sumOf } from "../core/fractions.js";

const [LONGEST_ENTRY, MOST_BRACKETS, MOST_DIGITS, MOST_EXPONENT] = [1020, 20, 500, 300];
export const ENTRY_LABEL = /^\s*(\(?\p{L}[\p{L}\p{N}_*′'(), ]{0,40})?[=≈]/u; // as in "t = "
const ENTRY_TOKEN =
  /\d+ (?!\d{3} ?\/ ?\d{1,2}(?!\d))[1-9]\d* ?\/ ?\d+(?![\d.,])|(?:[1-9]\d{0,2}(?:[ '’]\d{3}(?!\d))+|[\d.,])[\d.,]*(?:e[-+]?\d+)?|[^ $€£]/g;
const IN_THOUSANDS = /^[1-9]\d{0,2}([.,' ’])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/;
const NO_END =
  /^[-+]? ?(∞|oo|inf|\\?infty|infinity|infinite|none|no limit|unlimited|unbounded|1e\+?30)$/;
// Semicolons, or commas with a space, leave the bare comma free to mark decimals.
const SEPARATORS = [";", /,\s/, ",", /\s+/];
const NOT_A_NUMBER = "is not a number. Write it like 3, -2.5 or 1/3.";
const PAST_THE_LIMITS = "is too large, too small or too long.";

/** Its message says what is wrong with the text, or with this `piece` of it. */
class EntryError extends Error {
  constructor(message, piece) {
    super(message);
    this.piece = piece;
  }
}

const inTwoWays = (first, second, piece) =>
  new EntryError(`can be read in two ways. Write ${first} or ${second}.`, piece);

/** Gives the text in lower case and ordinary signs, with no label and no second form. */
const plainEntry = (typed) =>
  typed
    .replace(ENTRY_LABEL, "")
    .split(/[=≈]/)[0]
    .replace(/(\d*)\s*([¼-¾⅐-⅞])/g, (_, whole, part) => `${whole || 0} ${part}`)
    .replace(/[⁰¹²³⁴-⁹₀-₉]/g, "^") // or 10² would turn into 102
    .normalize("NFKC")
    .replace(/[−–—‐‒]/g, "-")
    .replace(/[⁄∕÷]/g, "/")
    .replace(/[×·⋅]/g, "*")
    .toLowerCase()
    .replace(/\s+/g, " ")
    .trim()
    .replace(/\.\.\.$/, "");

/** Gives a fraction, and refuses one that is too large, too small or too long.
 * @param {Fraction} value */
function withinLimits([top, bottom]) {
  const [size, most] = [top < 0n ? -top : top, 10n ** BigInt(MOST_EXPONENT)];
  const isLong = [size, bottom].some((part) => String(part).length > MOST_DIGITS);
  if (isLong || size > bottom * most || (size && bottom > size * most))
    throw new EntryError(PAST_THE_LIMITS);
  return [top, bottom];
}

function dividedBy(value, divisor) {
  if (!divisor[0]) throw new EntryError("divides by zero.");
  return quotientOf(value, divisor);
}

/** Reads one numeral, with its decimal and thousands marks. */
function numeralValue(token) {
  if (token.length > 1 && token.includes("/")) {
    const [whole, top, bottom] = token.split(/[ /]+/).map((part) => [BigInt(part), 1n]);
    return sumOf(whole, dividedBy(top, bottom));
  }
  const mark = !/^\d+\.\d+$/.test(token) && token.match(IN_THOUSANDS)?.[1];
  const digits = (mark ? token.replaceAll(mark, "") : token).replace(",", ".");
  const [, whole, part = "", power = 0] =
    digits.match(/^(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/) ?? [];
  if (whole === undefined || token.endsWith(",")) throw new EntryError(NOT_A_NUMBER);
  if (Math.abs(power) > MOST_EXPONENT + MOST_DIGITS) throw new EntryError(PAST_THE_LIMITS);
  const shift = power - part.length;
  const scale = [10n ** BigInt(Math.abs(shift)), 1n];
  return withinLimits((shift < 0 ? quotientOf : productOf)([BigInt(whole + part), 1n], scale));
}

/** Works out tokens from left to right, so 1/4M is a quarter of M. */
function sumValue(tokens, letters) {
  const known = new Map(Object.entries(letters).map(([name, n]) => [name.toLowerCase(), n]));
  const takes = (token) => tokens[0] === token && tokens.shift();
  const signed = (operand) => {
    const sign = takes("-") || takes("+");
    return productOf([sign === "-" ? -1n : 1n, 1n], operand());
  };
  const factor = () => {
    const token = tokens.shift() ?? "";
    const value = token === "(" ? upTo(")") : numeralValue(String(known.get(token) ?? token));
    return takes("%") ? quotientOf(value, [100n, 1n]) : value;
  };
  const product = () => {
    let value = signed(factor);
    for (;;) {
      if (takes("*")) value = productOf(value, signed(factor));
      else if (takes("/")) value = dividedBy(value, signed(factor));
      else if (known.has(tokens[0]) || (tokens[0] === "(" && known.size))
        value = productOf(value, factor());
      else return value;
    }
  };
  const upTo = (end) => {
    let value = product();
    while (tokens[0] === "+" || tokens[0] === "-") value = sumOf(value, signed(product));
    if (tokens.shift() !== end) throw new EntryError(NOT_A_NUMBER);
    return value;
  };
  return upTo(undefined);
}

function entryValue(typed, letters, asks) {
  if (typed.length > LONGEST_ENTRY || typed.split("(").length > MOST_BRACKETS + 1)
    throw new EntryError("is too long for a number.");
  const plain = plainEntry(typed);
  const bracketed = plain.match(/^\([ $€£]*(\d[\d.,]*)[ $€£]*\)$/)?.[1];
  if (asks && bracketed) throw inTwoWays(`-${bracketed}`, bracketed);
  const tokens = (plain.match(ENTRY_TOKEN) ?? []).map((token) => {
    if (!/^[1-9]\d{0,2},\d{3}$/.test(token)) return token;
    if (asks) throw inTwoWays(token.replace(",", ""), token.replace(",", "."), token);
    return token.replace(",", ".");
  });
  return withinLimits(sumValue(tokens, letters));
}

/** Reads 3/2, 1,5, 1 1/2, $1100, 15%, (1 + 2)/2, t = 1.5, or with `letters` 3 − M/2.
 * It gives `value`, as [numerator, denominator] in BigInts, or else `fault`, a sentence. */
export function readEntry(typed, letters = {}, { asks = true } = {}) {
  try {
    return { value: entryValue(typed, letters, asks) };
  } catch (error) {
    if (!(error instanceof EntryError)) throw error;
    const piece = error.piece ?? typed.trim();
    return { fault: `“${piece.length > 40 ? `${piece.slice(0, 37)}…` : piece}” ${error.message}` };
  }
}

/** Reads a number, or gives null. */
export const readFraction = (typed, letters) => readEntry(typed, letters).value ?? null;

/** Tells whether a text is a word for a range's missing end, such as ∞ or "no limit". */
export const isEndless = (typed) => NO_END.test(plainEntry(typed));

/** Splits a vector into its entries, or gives null if it has none of these sizes. */
export function splitVector(typed, ...sizes) {
  const inside = (typed.split(/[=≈]/).length > 2 ? typed : typed.replace(ENTRY_LABEL, "")).trim();
  const bracketed = inside.match(/^[([{⟨<](.*)[)\]}⟩>](?: ?\^?[Ttᵀ'′])?$/);
  const fitting = (bracketed ? [bracketed[1].trim(), inside] : [inside])
    .flatMap((text) => SEPARATORS.map((sign) => text.split(sign).map((entry) => entry.trim())))
    .filter(({ length }) => sizes.includes(length));
  const isNumber = (entry) => readEntry(entry, {}, { asks: false }).value;
  return fitting.find((entries) => entries.every(isNumber)) ?? fitting[0] ?? null;
}

/** Says what is wrong in a form's box that takes up to `most` numbers, if anything. */
export function faultInForm(typed, most) {
  if (!typed.trim() || isEndless(typed)) return "";
  const sizes = Array.from({ length: most }, (_, k) => k + 1);
  const entries = (most > 1 && splitVector(typed, ...sizes)) || [typed];
  return entries.map((entry) => readEntry(entry, { M: 7919 }).fault).find(Boolean) ?? "";
}
