// Marks a number or a vector that is typed in a lesson. teaching/lessons/shown.py gives the answers.
import { readEntry, splitVector } from "../quiz/answer.js";
import { judgeOnScreen } from "../quiz/marker.js";
import { esc } from "../core/dom.js";

/** Marks a typed answer. Gives [verdict, markup], the verdict right, wrong, close or unreadable. */
export function markTyped(text, { isVector, answer, right, hint, slips }) {
  const refuse = (words) => ["unreadable", esc(words)];
  if (!text.trim()) return refuse("Type an answer first.");
  const entries = isVector ? splitVector(text, answer.length) : [text];
  if (!entries) {
    const example = answer.map((_, k) => k + 1).join(", ");
    return refuse(`The answer has ${answer.length} entries. Write it like (${example}).`);
  }
  const fault = entries.map((entry) => readEntry(entry).fault).find(Boolean);
  if (fault) return refuse(fault);
  const verdicts = (expected) => entries.map((entry, k) => judgeOnScreen(entry, expected[k]));
  const matches = (expected) =>
    expected.length === entries.length && verdicts(expected).every((each) => each === "right");
  if (matches(answer)) return ["right", right];
  const slip = slips.find(([expected]) => matches(expected));
  if (slip || verdicts(answer).includes("wrong")) return ["wrong", slip?.[1] ?? hint];
  return ["close", "<strong>Close.</strong> Give the exact value: a fraction such as 2/3 will do."];
}
