// One picture in the player: what it shows now, and its motion towards what it should show.
import { fitted } from "./camera.js";
import { patch } from "./patch.js";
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
    this.element = element;
    this.scene = null;
    this.motion = null;
    this.timer = 0;
  }

  /** Shows a scene, moving from the last if it is another `moment` of the same `subject`.
   * `painter` has `draw` and `area`. Gives the styles drawn. */
  show(painter, scene, description) {
    const { width, height, em, family } = sheetFor(this.element);
    const same = painter === this.painter && scene.subject === this.scene?.subject;
    const stepped = same && this.wouldMove(scene.subject, scene.moment);
    const start = performance.now() - FIRST_FRAME;
    if (stepped) this.motion = { from: this.current, labels: this.labelsNow(), start };
    else if (!same) this.motion = null;
    this.painter = painter;
    this.description = description;
    this.size = { width, height, em, family };
    this.scene = {
      ...scene,
      lens: fitted(scene.view, painter.area({ width, height, em }, scene.stage)),
    };
    return this.repaint(same ? this.sheet.labels : []);
  }

  /** Tells whether it would move, and not jump, to this moment. */
  wouldMove(subject, moment) {
    const isOther =
      Boolean(this.scene) && subject === this.scene.subject && moment !== this.scene.moment;
    return isOther && !calm.matches && !document.hidden;
  }

  /** Draws the scene afresh. Numbers keep the places of the `earlier` labels where they can. */
  repaint(earlier = []) {
    this.sheet = new Sheet(this.size);
    this.sheet.earlier = new Map(earlier.map(({ id, at }) => [id, at]));
    this.view = this.painter.draw(this.sheet, this.scene, true);
    this.tick();
    return this.sheet.drawn;
  }

  /** Forgets the scene, for a chart, which has no motion. */
  clear() {
    cancelAnimationFrame(this.timer);
    Object.assign(this, { scene: null, motion: null });
  }

  /** Paints one frame of the motion, and asks for the next. */
  tick() {
    cancelAnimationFrame(this.timer);
    const share = this.motion ? (performance.now() - this.motion.start) / DURATION : 1;
    this.element.toggleAttribute("data-moving", share < 1);
    if (share >= 1) {
      Object.assign(this, { motion: null, current: this.scene });
      return patch(this.element, this.sheet.markup(this.description));
    }
    const [sheet, t] = [new Sheet(this.size), eased(share)];
    this.motion.t = t;
    this.current = blended(this.motion.from, this.scene, t);
    this.painter.draw(sheet, this.current, false);
    patch(
      this.element,
      sheet.markup(this.description, slidingLabels(this.motion.labels, this.sheet.labels, t)),
    );
    this.timer = requestAnimationFrame(() => this.tick());
  }

  /** Gives where the labels stand now, so that a motion cut short goes on from there. */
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
