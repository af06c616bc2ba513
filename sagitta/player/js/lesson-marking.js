// Marks a number or a vector that is typed in a lesson. teaching/lessons/shown.py gives the bounds.
import { judgeNumber, LABEL } from "./answer.js";
import { esc } from "./dom.js";

// Semicolons, or commas with a space, leave the bare comma free to mark decimals.
const SEPARATORS = [";", /,\s+/, ",", /\s+/];
const MAYBE_THOUSANDS = /(?<![\d.,])[1-9]\d{0,2},\d{3}(?![\d.,])/;
const GROUPED = /(?<![\d.,/])[1-9]\d{0,2}([,'’ ])\d{3}(?:\1\d{3})*(?![\d/])/g;

/** Null where there are not that many. */
function entriesIn(text, size) {
  const unlabelled = text.split("=").length > 2 ? text : text.replace(LABEL, "");
  const inside = unlabelled.replace(/^[\s([]+|[\s)\]]+$/g, "");
  if (size === 1) return [inside];
  return SEPARATORS.map((sign) => inside.split(sign)).find(({ length }) => length === size) ?? null;
}

/** Without its currency, and with no marks between thousands. */
const asSum = (entry) =>
  entry
    .replace(/[$€£]/g, "")
    .replace(GROUPED, (digits) => digits.replace(/\D/g, ""))
    .replace(/%\s*$/, "/100");

/** [verdict, markup]. The verdict is "right", "wrong", "close" or "unreadable". */
export function markTyped(text, { isVector, answer, right, hint, slips }) {
  const refuse = (words) => ["unreadable", esc(words)];
  if (!text.trim()) return refuse("Type an answer first.");
  const entries = isVector ? entriesIn(text, answer.length) : [text];
  if (!entries) {
    const example = answer.map((_, k) => k + 1).join(", ");
    return refuse(`The answer has ${answer.length} entries. Write it like (${example}).`);
  }
  const doubtful = entries.map((entry) => entry.match(MAYBE_THOUSANDS)?.[0]).find(Boolean);
  if (doubtful) {
    const readings = ["", "."].map((mark) => doubtful.replace(",", mark));
    return refuse(`“${doubtful}” can be read in two ways. Write ${readings.join(" or ")}.`);
  }
  const verdicts = (bounds) => entries.map((entry, k) => judgeNumber(asSum(entry), bounds[k]));
  const matches = (bounds) =>
    bounds.length === entries.length && verdicts(bounds).every((each) => each === "right");
  const unread = entries[verdicts(answer).indexOf("unreadable")];
  if (unread !== undefined)
    return refuse(`“${unread.trim().slice(0, 40)}” is not a number. Write it like 3, -2.5 or 1/3.`);
  if (matches(answer)) return ["right", right];
  const slip = slips.find(([bounds]) => matches(bounds));
  if (slip || verdicts(answer).includes("wrong")) return ["wrong", slip?.[1] ?? hint];
  return ["close", "<strong>Close.</strong> Give the exact value: a fraction such as 2/3 will do."];
}
