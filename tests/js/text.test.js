// Sentences as HTML, and the bases that a worksheet follows.
import assert from "node:assert/strict";
import test from "node:test";
import { richText } from "../../sagitta/player/js/core/text.js";
import { basesOf } from "../../sagitta/player/js/worksheet/worksheet-tableaux.js";

const shown = (text, look = {}) => richText(text, look).replace(/<.*?>/g, "");

test("a user's text stays text", () => {
  const hostile = '<img src="x">';
  const markup = richText([hostile, ["b", hostile], ["m", ["name", hostile]]], {});
  assert.equal(markup.split("&lt;img src=&quot;x&quot;&gt;").length, 4);
  assert.ok(!markup.includes("<img"));
});

test("a rounded number is approximately equal", () => {
  const text = [["m", ["i", "t"], ["o", "="], ["q", "1/3", "0.3333", true]]];
  assert.match(richText(text, {}), /=.*<mfrac><mn>1<\/mn><mn>3<\/mn><\/mfrac>/);
  assert.equal(shown(text, { decimals: true }), "t≈0.3333");
});

test("a worksheet follows the pivots that are named, and no further", () => {
  const records = [{}, { enters: "0", leaves: "3" }, { enters: "0", leaves: "2" }, {}];
  const after = basesOf({ basic: [2, 3] }, records).map((step) => step.after);
  assert.deepEqual(after, [[2, 3], [2, 0], null, null]);
});
