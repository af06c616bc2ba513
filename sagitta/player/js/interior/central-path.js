// The slider for μ, and the point of the central path that follows it.
import { clamp, esc, paint } from "../core/dom.js";
import { toFloat } from "../core/fractions.js";
import { short } from "../core/numbers.js";
import { Picture } from "../draw/picture.js";
import { distance } from "../draw/plane.js";

const MU_STOPS = 4; // to a decade, for a key
const pathSliders = new WeakMap();

/** Gives a story's slider. It rests at each frame's own μ, until a hand moves it.
 * @param {Player} player */
export function centralPathOf(player) {
  const { story, frame, whatIf } = player;
  if (!pathSliders.has(story))
    pathSliders.set(story, new CentralPathSlider(story.central, frame, Number(whatIf.wanted)));
  return pathSliders.get(story).at(frame);
}

class CentralPathSlider {
  /** @param {CentralPath} path @param {Frame} frame */
  constructor(path, frame, wanted) {
    this.path = path;
    this.frame = frame;
    this.slider = this; // it is its own, on a log scale
    this.refused = null;
    this.status = "";
    this.mu = null;
    if (wanted > 0) this.moveToMu(wanted);
  }

  /** @param {Frame} frame */
  at(frame) {
    if (frame.position !== this.frame.position)
      Object.assign(this, { frame, mu: null, refused: null });
    return this;
  }

  get isMoved() {
    return this.mu !== null;
  }

  /** Where the slider stands. It runs from a large μ to a small one, as the method does. */
  get place() {
    const [low, high] = this.path.logs;
    return -clamp(Math.log10(this.mu ?? this.frame.mu), low, high);
  }

  moveToMu(mu) {
    const [low, high] = this.path.logs;
    Object.assign(this, { mu: clamp(mu, 10 ** low, 10 ** high), refused: null });
  }

  moveTo(place) {
    this.moveToMu(Number((10 ** -place).toPrecision(2)));
  }

  nudge(way) {
    this.moveTo((Math.round(this.place * MU_STOPS) + way) / MU_STOPS);
  }

  setTo(value) {
    if (toFloat(value) > 0) this.moveToMu(toFloat(value));
    else this.refuse(short(toFloat(value)), "μ must be above 0.");
  }

  refuse(typed, fault) {
    this.refused = { typed, fault };
  }

  get linkKeys() {
    return { to: this.isMoved && String(this.mu) };
  }

  /** Gives the path's point, by a cubic through the two that Python has worked out beside it. */
  get point() {
    const { logs, points, slopes } = this.path;
    const width = (logs[1] - logs[0]) / (points.length - 1);
    const steps = (-this.place - logs[0]) / width;
    const k = clamp(Math.floor(steps), 0, points.length - 2);
    const t = steps - k;
    return points[k].map(
      (p, i) =>
        p +
        (points[k + 1][i] - p) * t * t * (3 - 2 * t) +
        width * t * (1 - t) * (slopes[k][i] * (1 - t) - slopes[k + 1][i] * t),
    );
  }

  /** Gives the frame's marks, or once the slider has moved the path's point in their place.
   * @param {Frame} frame @param {Stage} stage */
  marks({ marks }, { dimension }) {
    if (!this.isMoved) return marks;
    const { point } = this;
    const entries = point.slice(0, dimension).map((value) => short(value, 5));
    const label = `μ = ${short(this.mu, 4)}: (${entries.join(", ")})`;
    return [{ shape: "dot", style: "reached", points: [point], label }];
  }

  show(bar) {
    const written = short(this.mu ?? this.frame.mu, 3);
    const [input, field] = ["input", ".sg-hand-value"].map((each) => bar.querySelector(each));
    paint(bar.querySelector(".sg-hand-name"), "Slide μ");
    paint(bar.querySelector(".sg-hand-marks"), "");
    Object.assign(input, { min: -this.path.logs[1], max: -this.path.logs[0], value: this.place });
    input.setAttribute("aria-label", "μ");
    input.setAttribute("aria-valuetext", written);
    if (field !== document.activeElement) field.value = this.refused?.typed ?? written;
    field.setAttribute("aria-invalid", Boolean(this.refused));
    paint(bar.nextElementSibling, esc(this.refused?.fault ?? ""));
  }

  /** Gives what follows the pointer from this press, if it is on the path's point. */
  grab(element, at) {
    const { view, sheet } = Picture.of(element);
    const { logs, points } = this.path;
    if (!this.isMoved || distance(view.to(this.point), at) > sheet.em) return null;
    return (spot) => {
      const gaps = points.map((point) => distance(view.to(point), spot));
      const share = gaps.indexOf(Math.min(...gaps)) / (points.length - 1);
      this.moveTo(-logs[0] - share * (logs[1] - logs[0]));
    };
  }
}
