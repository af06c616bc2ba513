// Exact fractions, and the numbers on axes and badges, on the table that Python passes too.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";
import * as fractions from "../../sagitta/player/js/core/fractions.js";
import { badgeInEms, short, ticks } from "../../sagitta/player/js/core/numbers.js";

const { exactly, spelt } = fractions;
const cases = JSON.parse(readFileSync(new URL("numbers.json", import.meta.url), "utf8"));
const rounded = (values) => values.map((value) => Number(value.toFixed(9)));

test("numbers, ticks and badges are as in the exports", () => {
  for (const [value, digits, text] of cases.short) assert.equal(short(value, digits), text);
  for (const [low, high, count, all] of cases.ticks) assert.deepEqual(ticks(low, high, count), all);
  for (const [number, role, size] of cases.badges)
    assert.deepEqual(rounded(badgeInEms(number, role)), size);
});

test("arithmetic is exact, and in lowest terms", () => {
  const [a, b] = ["1/6", "-3/4"].map(exactly);
  const { sumOf, differenceOf, productOf, quotientOf } = fractions;
  const results = [sumOf, differenceOf, productOf, quotientOf].map((of) => spelt(of(a, b)));
  assert.deepEqual(results, ["-7/12", "11/12", "-1/8", "-2/9"]);
  assert.deepEqual([fractions.compared(a, b), fractions.floorOf(b)], [1, -1n]);
});

test("floats and fractions turn into each other", () => {
  assert.equal(spelt(fractions.fromFloat(0.1 + 0.2)), "3/10");
  assert.equal(fractions.toFloat([10n ** 400n, 4n * 10n ** 400n]), 0.25);
  assert.equal(spelt(fractions.simplestBetween(exactly("314/100"), exactly("315/100"))), "22/7");
});

test("a label has a fraction only if it is short", () => {
  const labels = ["-3/2", "100000/300001"].map((text) => fractions.inBrief(exactly(text), false));
  assert.deepEqual(labels, ["−3/2", "0.3333"]);
  assert.equal(fractions.inBrief(exactly("-3/2"), true), "−1.5");
});
