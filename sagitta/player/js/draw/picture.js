// One picture in the player: what it shows now, and its motion towards what it should show.
import { fitted } from "./camera.js";
import { paint } from "../core/dom.js";
import { blended, slidingLabels } from "./motion.js";
import { between } from "./plane.js";
import { Sheet, sheetFor } from "./sheet.js";

const DURATION = 420;
const FIRST_FRAME = 16; // so that the first thing painted has already moved
const calm = matchMedia("(prefers-reduced-motion: reduce)");
const eased = (t) => 1 - (1 - t) ** 2 * (1 + 2 * t);

export class Picture {
  static of(element) {
    return (element.picture ??= new Picture(element));
  }

  constructor(element) {
    Object.assign(this, { element, scene: null, motion: null, timer: 0 });
  }

  /**
   * painter: {draw(sheet, scene, labelled), area(sheet, stage)}. The scene has a `view`, and moves
   * from the last one if it is another `moment` of the same `subject`. Gives the styles drawn.
   */
  show(painter, scene, description) {
    const { width, height, em, family } = sheetFor(this.element);
    const same = painter === this.painter && scene.subject === this.scene?.subject;
    const stepped = same && scene.moment !== this.scene.moment && !calm.matches && !document.hidden;
    const start = performance.now() - FIRST_FRAME;
    if (stepped) this.motion = { from: this.current, labels: this.labelsNow(), start };
    else if (!same) this.motion = null;
    Object.assign(this, { painter, description, size: [width, height, em, family] });
    this.scene = {
      ...scene,
      lens: fitted(scene.view, painter.area({ width, height, em }, scene.stage)),
    };
    return this.repaint();
  }

  /** The same scene again, as after a turn of the camera. */
  repaint() {
    this.sheet = new Sheet(...this.size);
    this.view = this.painter.draw(this.sheet, this.scene, true);
    this.tick();
    return this.sheet.drawn;
  }

  /** For a chart, which has no motion. */
  clear() {
    cancelAnimationFrame(this.timer);
    Object.assign(this, { scene: null, motion: null });
  }

  tick() {
    cancelAnimationFrame(this.timer);
    const share = this.motion ? (performance.now() - this.motion.start) / DURATION : 1;
    this.element.toggleAttribute("data-moving", share < 1);
    if (share >= 1) {
      Object.assign(this, { motion: null, current: this.scene });
      return paint(this.element, this.sheet.markup(this.description));
    }
    const [sheet, t] = [new Sheet(...this.size), eased(share)];
    this.motion.t = t;
    this.current = blended(this.motion.from, this.scene, t);
    this.painter.draw(sheet, this.current, false);
    paint(
      this.element,
      sheet.markup(this.description, slidingLabels(this.motion.labels, this.sheet.labels, t)),
    );
    this.timer = requestAnimationFrame(() => this.tick());
  }

  /** Where the labels stand at this moment, so that a motion cut short goes on from there. */
  labelsNow() {
    if (!this.motion) return this.sheet.labels;
    const earlier = new Map(this.motion.labels.map(({ id, at }) => [id, at]));
    return this.sheet.labels
      .filter(({ id }) => earlier.has(id))
      .map((label) => ({
        id: label.id,
        at: between(earlier.get(label.id), label.at, this.motion.t),
        markup: "",
      }));
  }
}
