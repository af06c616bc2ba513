// Reads a number that a student typed, in any equal form: 3/2, 1.5, 1,5, 1 1/2, (1 + 2)/2, t = 1.5.
import { differenceOf, productOf, quotientOf, sumOf } from "./fractions.js";

export const LABEL = /^\s*\(?\p{L}[\p{L}\p{N}_*′'(), ]{0,40}[=≈]/u; // as in "t = "
const GLYPHS = { "−": "-", "–": "-", "⁄": "/", "÷": "/", "×": "*", "·": "*", ",": "." };

function decimal(token) {
  const [digits, power = "0"] = token.split("e");
  const [whole, part = ""] = digits.split(".");
  const shift = Number(power) - part.length;
  const scale = 10n ** BigInt(Math.abs(shift));
  return shift < 0 ? [BigInt(whole + part), scale] : [BigInt(whole + part) * scale, 1n];
}

const OPERATIONS = { "+": sumOf, "-": differenceOf, "*": productOf, "/": quotientOf };

/** [numerator, denominator] as BigInts, or null if the text is no number. `letters` stand for numbers. */
export function readFraction(typed, letters = {}) {
  const known = new Map(Object.entries(letters).map(([name, n]) => [name.toLowerCase(), n]));
  const text = typed
    .slice(0, 200)
    .replace(LABEL, "")
    .replace(/[¼-¾⅐-⅞]/g, " $&")
    .normalize("NFKC")
    .toLowerCase()
    .replace(/./g, (sign) => GLYPHS[sign] ?? sign)
    .replace(/(\d+) +(\d+ *\/ *\d+)/g, "($1+$2)");
  const tokens = (text.match(/(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d{1,3})?|\S/g) ?? []).flatMap(
    (token, k, all) =>
      known.has(token) ? [...(/[\d)]/.test(all[k - 1] ?? "") ? "*" : ""), known.get(token)] : token,
  );
  const chain = (signs, operand) => () => {
    let value = operand();
    while (value && signs.includes(tokens[0])) {
      const [operation, next] = [OPERATIONS[tokens.shift()], operand()];
      if (operation === quotientOf && next?.[0] === 0n) return null;
      value = next && operation(value, next);
    }
    return value;
  };
  const factor = () => {
    const token = tokens.shift() ?? "";
    if (token === "-" || token === "+") {
      const value = factor();
      return value && OPERATIONS[token]([0n, 1n], value);
    }
    if (token !== "(") return /\d/.test(token) ? decimal(token) : null;
    const value = sum();
    return tokens.shift() === ")" ? value : null;
  };
  const sum = chain(["+", "-"], chain(["*", "/"], factor));
  const value = sum();
  return tokens.length ? null : value;
}

/** "right", "close", "wrong" or "unreadable". The bounds come from story/marking.py. */
export function judgeNumber(typed, { exact, near: [low, high] }, letters) {
  const given = readFraction(typed, letters);
  if (!given) return "unreadable";
  const value = Number(given[0]) / Number(given[1]);
  const near = low <= value && value <= high;
  if (exact === null) return near ? "right" : "wrong";
  const [top, bottom = "1"] = exact.split("/");
  if (given[0] * BigInt(bottom) === given[1] * BigInt(top)) return "right";
  return near ? "close" : "wrong";
}
