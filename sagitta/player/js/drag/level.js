// The graphical method's own moves: sliding the level line, and pointing at a basic solution.
import { button, each, esc, paint } from "../core/dom.js";
import { compared, exactly, spelt, toFloat } from "../core/fractions.js";
import { figureOf, levelAt, reachOf, readModel } from "./live.js";
import { Picture } from "../draw/picture.js";
import { distance, dot } from "../draw/plane.js";
import { Slider } from "./slider.js";

const POINT_REACH = 1; // in ems

/** The objective's level line, which can be slid. methods/graphical/level.py gives `level`. */
export class LevelLine {
  constructor(level, value) {
    const { range, stops, start, model } = level;
    this.level = level;
    this.model = readModel(model);
    this.slider = new Slider(...range, stops.map(exactly), exactly(value || start));
  }

  setTo(value) {
    this.slider.value = value;
  }

  get linkKeys() {
    const to = spelt(this.slider.value);
    return { to: to !== this.level.start && to };
  }

  /** Gives the frame's marks, with the line and its arrow where the slider has them. */
  marks({ marks }, { box }, decimals) {
    const { whole, feasible } = levelAt(reachOf(box), this.model, this.slider.value);
    const label = this.model.lead + this.slider.written(decimals);
    return [
      ...marks.filter(({ id }) => id !== "level" && id !== "better"),
      ...figureOf("sliding", whole, { label }),
      ...figureOf("reached", feasible),
      ...marks.filter(({ id }) => id === "better").map((arrow) => this.carried(arrow)),
    ];
  }

  /** Moves the arrow along with the line.
   * @param {Mark} mark */
  carried({ shape, style, label, points: [tail, tip] }) {
    const c = this.model.objective.map(toFloat);
    const gap = toFloat(this.slider.value) - toFloat(this.model.constant) - dot(c, tail);
    const shift = tip.map((v, i) => ((v - tail[i]) * gap) / (dot(c, tip) - dot(c, tail)));
    return {
      shape,
      style,
      label,
      points: [tail, tip].map((point) => point.map((v, i) => v + shift[i])),
    };
  }

  /** Where the line is against the region, in words, decided in exact numbers. */
  get status() {
    const { best, worst, flat } = this.level;
    const better = this.model.sense === "max" ? 1 : -1;
    const past = (end) => better * compared(this.slider.value, exactly(end));
    if (best !== null && past(best) > 0) return `The ${flat} has left the region.`;
    if (best !== null && past(best) === 0)
      return `The ${flat} touches the region for the last time.`;
    if (worst !== null && past(worst) < 0) return `The ${flat} has not reached the region yet.`;
    return `The ${flat} meets the region, and can slide on.`;
  }

  show(bar, decimals) {
    const { word } = this.level;
    paint(bar.querySelector(".sg-hand-name"), `Slide ${esc(word)}`);
    this.slider.show(bar, word, decimals, { marked: false });
  }

  /** Gives what follows the pointer from this press, if it is on the line. */
  grab(element, at) {
    const { view, sheet } = Picture.of(element);
    const { objective, constant } = this.model;
    if (view.solid) return null;
    const valueAt = (spot) => dot(objective.map(toFloat), view.from(spot)) + toFloat(constant);
    const perPixel = Math.hypot(
      ...[
        [1, 0],
        [0, 1],
      ].map(([x, y]) => valueAt([at[0] + x, at[1] + y]) - valueAt(at)),
    );
    const isNear =
      Math.abs(valueAt(at) - toFloat(this.slider.value)) < POINT_REACH * sheet.em * perPixel;
    return isNear ? (spot) => this.slider.moveTo(valueAt(spot)) : null;
  }
}

/** Gives the index of the basic solution under the pointer, or −1.
 * @param {Player} player */
export function pointAt({ frame }, element, at) {
  const { view, sheet } = Picture.of(element);
  const gaps = (frame.points ?? []).map(({ point }) => distance(view.to(point), at));
  const least = Math.min(...gaps);
  return least < POINT_REACH * sheet.em ? gaps.indexOf(least) : -1;
}

/** @param {Player} player */
export function pointMarks({ frame, litPoint, chosenPoint }) {
  const lit = [...new Set([litPoint, chosenPoint])].flatMap((k) => frame.points?.[k] ?? []);
  return lit.map(({ point }) => ({ shape: "dot", style: "chosen", points: [point] }));
}

/** Lights the table rows of the basic solutions that are pointed at or chosen.
 * @param {Player} player */
export function lightRows({ root, litPoint, chosenPoint }) {
  for (const row of root.querySelectorAll('tr[data-action="corner"]')) {
    const k = Number(row.dataset.value);
    row.classList.toggle("sg-lit", k === litPoint || k === chosenPoint);
    if (k === litPoint && !row.matches(":hover")) keepInSight(row);
  }
}

/** Scrolls a row into its panel, and never the page. */
function keepInSight(row) {
  const panel = row.closest(".sg-numbers");
  const [own, all] = [row, panel].map((element) => element.getBoundingClientRect());
  panel.scrollTop += Math.min(0, own.top - all.top) + Math.max(0, own.bottom - all.bottom);
}

/** @param {Player} player */
export function pointToolbar({ frame, chosenPoint, config }) {
  if (!frame.points?.length || !config.methods) return "";
  const chosen = frame.points[chosenPoint];
  if (!chosen) return "<span>Click a point or its row to start a run there.</span>";
  const start = ([value, title, needsFeasible]) =>
    needsFeasible && !chosen.feasible ? "" : button("start-with", esc(title), { value });
  return `<span>Start at ${esc(chosen.name)} with</span>${each(config.methods, start)}`;
}
