// What if one number were different? story/what_if.py has worked out every piece beforehand.
import { changedScene } from "./changed-scene.js";
import { each, esc, paint, unpack } from "../core/dom.js";
import {
  asQuantity,
  compared,
  differenceOf,
  exactly,
  fromFloat,
  isPlainDecimal,
  productOf,
  signOf,
  spelt,
  sumOf,
  toFloat,
} from "../core/fractions.js";
import { readModel } from "./live.js";
import { ticks } from "../core/numbers.js";
import { Picture } from "../draw/picture.js";
import { dot } from "../draw/plane.js";
import { Slider } from "./slider.js";
import { richText, tableMarkup } from "../core/text.js";

const [SHOWN_STRETCHES, SHOWN_ENTRIES] = [7, 8];
const MOST_GROWTH = 1.5; // pictures, on each side, to keep the optimum in sight
const PRECEDENCE = ["infeasible", "unbounded", "optimal"];
const GROUPS = { rhs: "Right-hand sides", cost: "Objective coefficients" };

export const alongLine = ([intercept, slope], t) =>
  sumOf(exactly(intercept), productOf(exactly(slope), t));

export class WhatIf {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.data = null;
    this.packed = null;
    this.model = null;
    this.reset();
  }

  /** Picks the number to `vary`, by a key such as rhs:2, and the value to move it `to`. */
  reset({ vary = "", to = "" } = {}) {
    this.key = vary;
    this.wanted = /^-?\d+(\/[1-9]\d*)?$/.test(to) && to;
    this.view = null;
  }

  async load(packed) {
    if (packed === this.packed) return;
    const data = packed ? await unpack(packed) : null;
    Object.assign(this, { packed, data, model: data?.model && readModel(data.model), view: null });
  }

  choose(key) {
    this.reset({ vary: key });
  }

  /** The curve of the chosen number, which the server may have yet to send. */
  get curve() {
    const { data } = this;
    if (data && !data.parameters.some(({ key }) => key === this.key)) this.key = data.first;
    return data?.curves[this.key];
  }

  get isReady() {
    return Boolean(this.curve?.stretches);
  }

  /** Asks Python for the chosen curve, unless it is at hand. */
  ask() {
    const { player } = this;
    if (!this.curve && !player.waiting && !player.config.stopped) player.send({ vary: this.key });
  }

  /** What stays the same while one number slides. */
  get setting() {
    if (this.view?.curve !== this.curve) {
      const { curve } = this;
      const now = exactly(curve.now);
      const ends = curve.stretches.slice(1).map(({ from }) => exactly(from));
      const given = this.wanted ? [exactly(this.wanted)] : [];
      const [low, high] = roundRange([now, ...ends, ...given].map(toFloat));
      this.view = { curve, now, slider: new Slider(low, high, [now, ...ends], given[0] ?? now) };
      this.view.ghost = this.outcomeAt(now);
    }
    return this.view;
  }

  get slider() {
    return this.isReady ? this.setting.slider : null;
  }

  /** Gives the optimum where the number is t. At a breakpoint, by the stretch ahead if it has
   * one. */
  outcomeAt(t) {
    const holds = (stretch) => {
      const [from, to] = (stretch.ends ??= [stretch.from, stretch.to].map((end) =>
        end === null ? null : exactly(end),
      ));
      return (!from || compared(from, t) <= 0) && (!to || compared(t, to) <= 0);
    };
    const rank = ({ status }) => PRECEDENCE.indexOf(status);
    const stretch = this.curve.stretches
      .filter(holds)
      .reduce((a, b) => (rank(a) > rank(b) ? a : b));
    if (!stretch.line) return { stretch };
    return {
      stretch,
      value: alongLine(stretch.line, t),
      x: stretch.x.map((line) => alongLine(line, t)),
    };
  }

  get linkKeys() {
    const moved = this.slider && compared(this.slider.value, this.setting.now) !== 0;
    return {
      vary: this.key,
      to: moved ? spelt(this.slider.value) : this.slider ? "" : this.wanted,
    };
  }

  /** Says what the optimum is at the slider's value, and why.
   * @param {Look} look */
  words(look) {
    const { curve } = this;
    if (!this.isReady)
      return esc(
        curve?.refusal ??
          (this.player.config.live && !this.player.config.stopped
            ? "Working out every piece…"
            : "This was not worked out."),
      );
    const { slider, now, ghost } = this.setting;
    const { stretch, value, x } = this.outcomeAt(slider.value);
    const at = asQuantity(slider.value);
    const text = [
      "With ",
      ...curve.name,
      " at ",
      ["m", isPlainDecimal(slider.value) ? at.with(1, null) : at],
    ];
    const amount = (number) => {
      const [, fraction, , isRounded] = asQuantity(number);
      return [isRounded && (look.decimals || !fraction) ? "about " : "", ["m", asQuantity(number)]];
    };
    if (value) {
      text.push(`, the ${curve.best} is `, ...amount(value), ", at ", pointFormula(x, curve.n));
      const change =
        ghost.value && compared(slider.value, now) !== 0 && differenceOf(value, ghost.value);
      const way = change && signOf(change);
      if (way)
        text.push(
          ": ",
          ...amount(productOf(change, exactly(way))),
          way > 0 ? " more" : " less",
          " than before",
        );
      else if (change) text.push(": the same as before");
    } else
      text.push(
        stretch.status === "infeasible" ? ", no point is feasible" : `, there is no ${curve.best}`,
      );
    const end = curve.ends[stretch.piece];
    const isNear = end !== null && toFloat(differenceOf(exactly(end), slider.value)) < 1;
    const breakpoint = [stretch.piece - 1, stretch.piece].find(
      (k) => curve.ends[k] && compared(exactly(curve.ends[k]), slider.value) === 0,
    );
    const sentence =
      curve.breakpoints[breakpoint] ?? curve.sentences[stretch.piece][Number(isNear)];
    return `${richText([...text, ". "], look)}<strong>${richText(sentence, look)}</strong>`;
  }

  /** Moves to any number at all: the slider grows to hold it. */
  setTo(value) {
    this.reset({ vary: this.key, to: spelt(value) });
  }

  /** @param {Look} look */
  table(look) {
    if (!this.isReady) return "";
    const { table, stretches } = this.curve;
    const here = stretches.indexOf(this.outcomeAt(this.slider.value).stretch);
    const first = Math.max(0, Math.min(here - 3, stretches.length - SHOWN_STRETCHES));
    const rows = table.rows
      .map((row, k) => ({ ...row, style: k === here ? "winner" : "" }))
      .slice(first, first + SHOWN_STRETCHES);
    const note =
      rows.length < stretches.length
        ? [`${rows.length} of ${stretches.length} rows. `, ...table.note]
        : table.note;
    return tableMarkup({ ...table, rows, note }, { ...look, roles: "" });
  }

  show(bar, decimals) {
    const option = ({ key, name }) =>
      `<option value="${key}"${key === this.key ? " selected" : ""}>${esc(name)}</option>`;
    const group = ([kind, label]) => {
      const own = this.data?.parameters.filter((each) => each.kind === kind) ?? [];
      return own.length ? `<optgroup label="${label}">${each(own, option)}</optgroup>` : "";
    };
    const name = `<select class="sg-vary" aria-label="The number to move">${each(Object.entries(GROUPS), group)}</select>`;
    paint(bar.querySelector(".sg-hand-name"), name);
    this.slider?.show(bar, this.curve.axis, decimals);
  }

  get hasPicture() {
    return Boolean(
      this.isReady && this.model && this.curve.moves && this.player.stage?.dimension > 1,
    );
  }

  /** @param {Stage} stage */
  scene(stage, decimals) {
    const { model: was, curve, slider } = this;
    const { row, cost } = curve.moves;
    const model =
      row === undefined
        ? { ...was, objective: was.objective.with(cost, slider.value) }
        : { ...was, rows: was.rows.with(row, { ...was.rows[row], b: slider.value }) };
    const seen = ({ x = null, value = null }) => x && { x: curve.kept.map((i) => x[i]), value };
    const [optimum, ghost] = [this.outcomeAt(slider.value), this.setting.ghost].map(seen);
    const { box, view } = (this.setting.room ??= roomFor(stage, this.stations().map(seen)));
    return {
      ...changedScene(stage, { model, was, moved: row, optimum, ghost, box }, decimals),
      view,
    };
  }

  /** Lists the optima wherever the curve turns, and at the slider's ends. */
  stations() {
    const { low, high, marks } = this.slider;
    const ends = [low, high].map((end) => fromFloat(end));
    return [...marks, ...ends].map((t) => this.outcomeAt(t)).filter(({ x }) => x);
  }

  /** Gives what follows the pointer from this press, if it is on the line that moves. */
  grab(element, at, constraint) {
    const { view } = Picture.of(element);
    const row = this.hasPicture && this.curve.moves.row;
    if (row !== constraint - 1 || view.solid) return null;
    return (spot) => this.slider.moveTo(dot(this.model.rows[row].a.map(toFloat), view.from(spot)));
  }
}

function pointFormula(x, n) {
  const entries = [
    ...x.slice(0, SHOWN_ENTRIES).map(asQuantity),
    ...(n > SHOWN_ENTRIES ? [["o", "…"]] : []),
  ];
  return ["m", ["o", "("], ...entries.flatMap((entry) => [["o", ","], entry]).slice(1), ["o", ")"]];
}

/** Gives round ends, some way beyond all these values. */
function roundRange(values) {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const margin = (most - least) / 4 || Math.abs(most) || 5;
  const [first, second] = ticks(0, most - least + 2 * margin, 20);
  const step = second - first || margin;
  return [Math.floor((least - margin) / step) * step, Math.ceil((most + margin) / step) * step];
}

/** Grows the stage's box and view to hold these optima.
 * @param {Stage} stage */
function roomFor({ box, view, dimension }, optima) {
  const grown = box.map(([low, high], i) => {
    const [size, values] = [high - low, optima.map(({ x }) => toFloat(x[i]))];
    return [
      Math.max(Math.min(low, Math.min(...values) - 0.15 * size), low - MOST_GROWTH * size),
      Math.min(Math.max(high, Math.max(...values) + 0.15 * size), high + MOST_GROWTH * size),
    ];
  });
  const factors = grown.map(([low, high], i) => (high - low) / (box[i][1] - box[i][0]));
  const centre = view.centre.map(
    (v, i) => v + (grown[i][0] + grown[i][1] - box[i][0] - box[i][1]) / 2,
  );
  const size = view.size.map((v, i) => v * (dimension === 2 ? factors[i] : Math.max(...factors)));
  return { box: grown, view: { ...view, centre, size } };
}
