// The reader and the marker of answers, on the table that Python passes too.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import { spelt } from "../../sagitta/player/js/core/fractions.js";
import { markTyped } from "../../sagitta/player/js/lessons/lesson-marking.js";
import { isEndless, readEntry, splitVector } from "../../sagitta/player/js/quiz/answer.js";
import { markGrid } from "../../sagitta/player/js/quiz/grid.js";
import { judgeNumber } from "../../sagitta/player/js/quiz/marker.js";

const cases = JSON.parse(readFileSync(new URL("../answers/cases.json", import.meta.url), "utf8"));
const read = (...typed) => readEntry(...typed).fault ?? spelt(readEntry(...typed).value);

test("numbers", () => {
  for (const [text, value] of cases.numbers) assert.equal(read(text), value, text);
  for (const [text, value] of [...cases.numbers, ...cases["with M as 1000"]])
    assert.equal(read(text, { M: 1000 }), value, text);
  for (const [text, words] of cases.refused) assert.ok(read(text).includes(words), text);
});

test("vectors and ends of ranges", () => {
  for (const [text, sizes, entries] of cases.vectors)
    assert.deepEqual(splitVector(text, ...sizes), entries, text);
  for (const [text, verdict] of cases.endless) assert.equal(isEndless(text), verdict, text);
});

test("verdicts", () => {
  for (const [typed, answer, verdict] of cases.verdicts)
    assert.equal(judgeNumber(typed, answer, "M"), verdict, typed);
});

test("a lesson and a tableau give the marker's verdict", () => {
  for (const [typed, answer, verdict] of cases.verdicts.filter(([typed]) => typed)) {
    const shown = verdict === "rounded" ? "close" : verdict;
    const grid = { cells: [{ key: "a", answer, ways: [], row: 0 }], huge: { M: "1000003" } };
    assert.deepEqual(markGrid(grid, [typed]), [shown], typed);
    if (typed.includes("M")) continue;
    assert.equal(markTyped(typed, { answer: [answer], slips: [] })[0], shown, typed);
  }
});
