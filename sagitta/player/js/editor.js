// Editing a 2D problem by hand. The player reports the gesture, and Python makes the numbers.
import { button, each } from "./dom.js";
import { Picture } from "./picture.js";
import { distance, visiblePart } from "./plane.js";

const TOOLS = {
  move: ["Move", "Drag a line. Near a corner, it snaps to the corner."],
  objective: ["Objective", "Drag the way in which the objective should improve."],
  add: ["Add", "Drag to draw a new line."],
  remove: ["Remove", "Click a line to remove it."],
};
const DOUBLE_CLICK = 600;
const SNAP = 0.7; // in ems

export class Editor {
  constructor(player) {
    Object.assign(this, { player, tool: null, gesture: null });
  }

  toolbar() {
    const tools = each(Object.entries(TOOLS), ([tool, [name]]) =>
      button("tool", name, { value: tool, pressed: tool === this.tool }),
    );
    const { canUndo, canRedo } = this.player.config;
    const undo =
      button("undo-edit", "Undo", { disabled: !canUndo }) +
      button("redo-edit", "Redo", { disabled: !canRedo });
    return `${tools}${undo}<span>${TOOLS[this.tool][1]}</span>`;
  }

  /** Whether this press starts an edit. */
  begin(element, at, constraint) {
    if (!this.tool || (["move", "remove"].includes(this.tool) && !constraint)) return false;
    // The second click of a pair would remove whichever line is there once the first has gone.
    if (this.player.waiting || this.isSecondClick(at)) return false;
    const { view, sheet } = Picture.of(element);
    this.gesture = { view, reach: SNAP * sheet.em, constraint, start: at, at, corner: null };
    return true;
  }

  isSecondClick(at) {
    const { time, spot } = this.removed ?? {};
    return (
      this.tool === "remove" && performance.now() - time < DOUBLE_CLICK && distance(spot, at) < 12
    );
  }

  move(at) {
    const { view, reach, constraint } = this.gesture;
    this.gesture.at = at;
    if (this.tool === "move") {
      const [nx, ny] = view.side(this.player.stage.boundaries[constraint - 1].normal);
      const gap = ({ point }) =>
        Math.abs(nx * (view.to(point)[0] - at[0]) + ny * (view.to(point)[1] - at[1]));
      const inView = ({ point }) => visiblePart([view.to(point), view.to(point)], view.area);
      const isVertex = ({ of, broken }) =>
        !of.includes(constraint) && broken.every((j) => j === constraint);
      const near = this.player.config.corners.filter(
        (c) => isVertex(c) && inView(c) && gap(c) < reach,
      );
      this.gesture.corner = near.sort((a, b) => gap(a) - gap(b))[0] ?? null;
    }
    this.player.redraw();
  }

  finish(moved) {
    const { view, constraint, start, at, corner } = this.gesture;
    this.gesture = null;
    if (this.tool === "remove") this.removed = { time: performance.now(), spot: at };
    if (this.tool === "remove" || (moved && (this.tool === "move" || distance(start, at) > 10))) {
      // How far ten pixels reach along each axis, which is how finely a hand can place a line.
      const grain = view.from([10, -10]).map((value, i) => value - view.from([0, 0])[i]);
      const [from, to] = [start, at].map(view.from);
      this.player.send({
        edit: {
          tool: this.tool,
          constraint,
          start: from,
          end: to,
          corner: corner?.of ?? null,
          grain,
        },
      });
    }
    this.player.redraw();
  }

  /** The marks of a gesture under way. */
  preview() {
    if (!this.gesture || this.tool === "remove") return [];
    const { view, constraint, start, at, corner } = this.gesture;
    const [from, to] = [start, at].map(view.from);
    if (this.tool === "objective")
      return [{ shape: "arrow", style: "entering", points: [from, to], label: "better" }];
    if (this.tool === "add") return [{ shape: "line", style: "entering", points: [from, to] }];
    const [p, q] = this.player.stage.boundaries[constraint - 1].points;
    const through = corner?.point ?? to;
    const points = [-1, 1].map((side) =>
      through.map((value, i) => value + (side * (q[i] - p[i])) / 2),
    );
    const snapped = corner
      ? [{ shape: "dot", style: "optimal", points: [through], label: "snaps" }]
      : [];
    return [{ shape: "line", style: "entering", points }, ...snapped];
  }
}
