// Marks a whole tableau. A cell that is wrong only because another one is counts as no new slip.
import { readFraction } from "./answer.js";
import { judgeOnScreen } from "./marker.js";
import {
  compared,
  differenceOf,
  exactly,
  productOf,
  quotientOf,
  sumOf,
} from "../core/fractions.js";

const isSame = (first, second) => compared(first, second) === 0;
/** @param {Fraction} value */
const isZero = ([top]) => top === 0n;

/** Works a cell out from the student's other cells.
 * @param {Way} way */
function workedOut({ constant, terms }, values) {
  return terms.reduce(
    (sum, [factor, k]) => sum && values[k] && sumOf(sum, productOf(exactly(factor), values[k])),
    exactly(constant),
  );
}

/** Marks each cell right, follows, wrong, close, empty or unreadable. `carried` has, by key,
 * what was typed in a cell when it was found to carry a slip on.
 * @param {Grid} grid */
export function markGrid({ cells, huge }, typed, carried = {}) {
  const values = cells.map((_, k) => readFraction(typed[k] ?? "", huge));
  const marks = cells.map(({ key, answer, ways }, k) => {
    if (!typed[k]?.trim()) return "empty";
    const verdict = judgeOnScreen(typed[k], answer, Object.keys(huge)[0]);
    if (verdict === "right" || verdict === "unreadable") return verdict;
    const follows = ways
      .map((way) => workedOut(way, values))
      .concat([readFraction(carried[key] ?? "", huge)])
      .some((v) => v && isSame(v, values[k]));
    return follows ? "follows" : verdict;
  });
  for (const row of new Set(cells.map((cell) => cell.row)))
    for (const k of withOneWrongFactor(cells, row, values, huge).slice(1))
      if (marks[k] === "wrong") marks[k] = "follows";
  return marks;
}

/** Lists a row's cells, if all are off as one wrong multiple of the pivot row would make them. */
function withOneWrongFactor(cells, row, values, huge) {
  const found = [];
  for (const [k, { answer, ways, lead, known, row: own }] of cells.entries()) {
    if (own !== row || lead === undefined) continue;
    const multiple = productOf(exactly(answer.m ?? 0), exactly(Object.values(huge)[0] ?? 0));
    const truth = sumOf(exactly(answer.value), multiple);
    const base = lead === k ? truth : values[lead];
    const expected = lead === k ? base : workedOut(ways[0], values);
    if (!base || !expected || !values[k]) return [];
    if (!isZero(base) && !(known && isSame(values[k], truth)))
      found.push([k, quotientOf(differenceOf(values[k], expected), base)]);
  }
  const isOneFactor = found.every(([, excess]) => !isZero(excess) && isSame(excess, found[0][1]));
  return isOneFactor ? found.map(([k]) => k) : [];
}

const cellCount = (count) => `${count} cell${count === 1 ? "" : "s"}`;

/** Sums a tableau's marks up in words. */
export function gridFeedback(marks) {
  const count = (...kinds) => marks.filter((mark) => kinds.includes(mark)).length;
  const [slips, following] = [count("wrong"), count("follows")];
  const carrying = `Dashed, and not counted again: ${cellCount(following)} that only carry it on.`;
  const stillCarrying = `Still to work out again, from the mended numbers: ${cellCount(following)}, dashed.`;
  const sentences = [
    [slips, `✗ ${slips === 1 ? "One slip" : `${slips} slips`}, framed in red.`],
    [following, slips ? carrying : stillCarrying],
    [count("close"), `Close, but give a fraction: ${cellCount(count("close"))}, dotted.`],
    [count("unreadable"), `Not a number: ${cellCount(count("unreadable"))}, dotted.`],
    [count("empty"), `Still empty: ${cellCount(count("empty"))}.`],
  ];
  return sentences.flatMap(([some, words]) => (some ? [words] : [])).join(" ");
}
