// A slider over exact numbers: round ones, and some marked ones that it snaps to.
import { clamp, each, esc, paint } from "../core/dom.js";
import {
  compared,
  exactly,
  fromFloat,
  inBrief,
  isPlainDecimal,
  productOf,
  toFloat,
} from "../core/fractions.js";
import { ticks } from "../core/numbers.js";

const [HAND_STOPS, KEY_STOPS] = [200, 50];
const MAGNET = 0.012; // of its length

export const SLIDER_LAYOUT = `<div class="sg-hand" hidden><span class="sg-hand-name"></span><span class="sg-hand-track"><input type="range" step="any" class="sg-hand-slider" title="Drag it, or press ↑ and ↓"><span class="sg-hand-marks"></span></span><input type="text" class="sg-hand-value" aria-label="Its value" title="Type a value, and press Enter" autocomplete="off"></div><p class="sg-hand-fault" role="alert"></p>`;

const multipleOf = (step, count) => productOf(exactly(BigInt(count)), step);

export class Slider {
  constructor(low, high, marks, value) {
    const roundPart = (count) => fromFloat(ticks(0, high - low, count)[1] ?? 1, 1);
    this.step = roundPart(HAND_STOPS);
    this.stride = roundPart(KEY_STOPS);
    this.low = low;
    this.high = high;
    this.marks = marks;
    this.value = value;
    this.refused = null;
  }

  /** Moves to the round number, or the mark, that is nearest. */
  moveTo(number) {
    const wanted = clamp(number, this.low, this.high);
    const gap = (mark) => Math.abs(toFloat(mark) - wanted);
    const [nearest] = this.marks.toSorted((a, b) => gap(a) - gap(b));
    const isHeld = nearest && gap(nearest) < MAGNET * (this.high - this.low);
    this.value = isHeld ? nearest : multipleOf(this.step, Math.round(wanted / toFloat(this.step)));
  }

  /** Moves one stop up (1) or down (−1). A key takes larger steps than a drag, and passes no
   * mark. */
  nudge(way) {
    const place = toFloat(this.value) / toFloat(this.stride);
    const steps = way > 0 ? Math.floor(place + 1e-9) + 1 : Math.ceil(place - 1e-9) - 1;
    const next = multipleOf(this.stride, steps);
    const ahead = [next, ...this.marks].filter(
      (stop) =>
        compared(stop, this.value) === way &&
        this.low <= toFloat(stop) &&
        toFloat(stop) <= this.high,
    );
    this.value = ahead.sort((a, b) => way * compared(a, b))[0] ?? this.value;
  }

  /** Keeps unreadable text in the box, with the reason under it, until the slider moves. */
  refuse(typed, fault) {
    this.refused = { typed, fault, at: this.value };
  }

  written(decimals) {
    return inBrief(this.value, decimals || isPlainDecimal(this.value));
  }

  /** Updates the bar above the picture. The input itself stays, since it may be held. */
  show(bar, label, decimals, { marked = true } = {}) {
    const written = this.written(decimals);
    const input = bar.querySelector("input");
    Object.assign(input, { min: this.low, max: this.high, value: toFloat(this.value) });
    input.setAttribute("aria-label", label);
    input.setAttribute("aria-valuetext", written);
    const tick = (mark) =>
      `<i style="left:${((100 * (toFloat(mark) - this.low)) / (this.high - this.low)).toFixed(2)}%"></i>`;
    const inSight = this.marks.filter(
      (mark) => this.low <= toFloat(mark) && toFloat(mark) <= this.high,
    );
    paint(bar.querySelector(".sg-hand-marks"), marked ? each(inSight.slice(0, 60), tick) : "");
    const field = bar.querySelector(".sg-hand-value");
    const refused = this.refused?.at === this.value ? this.refused : null;
    if (field !== document.activeElement) field.value = refused?.typed ?? written;
    field.setAttribute("aria-invalid", Boolean(refused));
    paint(bar.nextElementSibling, esc(refused?.fault ?? ""));
  }
}
