// Editing a 2D problem by hand. The picture follows the hand, and Python gets the new numbers.
import { changedScene } from "./changed-scene.js";
import { button, each } from "../core/dom.js";
import { inBrief, spelt, toFloat } from "../core/fractions.js";
import { pointLabel, readModel, rowInBrief, sumInBrief } from "./live.js";
import { Picture } from "../draw/picture.js";
import { distance, holds } from "../draw/plane.js";
import { cornersWithout, edited, solvedInThePlane } from "./snapping.js";

const TOOLS = {
  move: ["Move", "Drag a line. Near a corner, it snaps to the corner."],
  objective: ["Objective", "Drag the way in which the objective should improve."],
  add: ["Add", "Drag to draw a new line."],
  remove: ["Remove", "Click a line to remove it."],
};
const DOUBLE_CLICK = 600;
const SNAP = 0.7; // in ems
const LEAST_STROKE = 10; // pixels
const FAR_AWAY = 1e4; // pictures: an optimum further off is taken for none

export class Editor {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.tool = null;
    this.gesture = null;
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

  /** Starts an edit at this press, and tells whether it did. */
  begin(element, at, constraint) {
    if (!this.tool || (["move", "remove"].includes(this.tool) && !constraint)) return false;
    // The second click of a pair would remove whichever line is there once the first has gone.
    if (this.player.waiting || this.isSecondClick(at)) return false;
    const { view, sheet } = Picture.of(element);
    const was = readModel(this.player.config.editable);
    const box = this.player.stage.box.map(([low, high]) => [
      low - FAR_AWAY * (high - low),
      high + FAR_AWAY * (high - low),
    ]);
    const corners = this.tool === "move" ? cornersWithout(was, constraint - 1, box) : [];
    const ghost = solvedInThePlane(was, box);
    this.gesture = {
      view,
      reach: SNAP * sheet.em,
      constraint,
      start: at,
      was,
      box,
      corners,
      ghost,
    };
    return true;
  }

  isSecondClick(at) {
    const { time, spot } = this.removed ?? {};
    return (
      this.tool === "remove" && performance.now() - time < DOUBLE_CLICK && distance(spot, at) < 12
    );
  }

  /** Changes the problem as the pointer moves, and solves it. */
  move(at) {
    const { gesture, tool } = this;
    const { view, constraint, start, box } = gesture;
    if (tool === "remove" || (tool !== "move" && distance(start, at) < LEAST_STROKE)) return;
    // How far ten pixels reach along each axis, which is how finely a hand can place a line.
    const grain = view.from([10, -10]).map((value, i) => value - view.from([0, 0])[i]);
    const [from, to] = [start, at].map(view.from);
    const corner = this.cornerNear(at);
    const model = edited(gesture.was, {
      tool,
      constraint,
      start: from,
      end: to,
      corner,
      grain,
      box,
    });
    Object.assign(gesture, {
      model,
      corner,
      stroke: [from, to],
      outcome: solvedInThePlane(model, box),
    });
    this.player.redraw();
  }

  /** Finds a corner for the dragged line to snap to. */
  cornerNear(at) {
    const { view, reach, constraint, corners } = this.gesture;
    if (!corners.length) return null;
    const [nx, ny] = view.side(this.player.stage.boundaries[constraint - 1].normal);
    const spot = (corner) => view.to(corner.map(toFloat));
    const gap = (corner) =>
      Math.abs(nx * (spot(corner)[0] - at[0]) + ny * (spot(corner)[1] - at[1]));
    const near = corners.filter((corner) => holds(view.area, spot(corner)) && gap(corner) < reach);
    return near.sort((a, b) => gap(a) - gap(b))[0] ?? null;
  }

  /** Ends a gesture, and sends its edit to Python if it was `released`. */
  finish(released) {
    const { gesture, tool, player } = this;
    this.gesture = null;
    if (tool === "remove" && released) {
      this.removed = { time: performance.now(), spot: gesture.start };
      player.send({ edit: { remove: gesture.constraint } });
    } else if (gesture.model && released) {
      const row = gesture.model.rows[this.movedRow(gesture)];
      const edit = {
        move: () => ({ move: gesture.constraint, b: spelt(row.b) }),
        add: () => ({ add: row.a.map(spelt), relation: row.relation, b: spelt(row.b) }),
        objective: () => ({ objective: gesture.model.objective.map(spelt) }),
      }[tool]();
      this.dropped = gesture; // and shown as it is, until the server has solved it
      player.send({ edit }, () => (this.dropped = null));
    }
    player.redraw();
  }

  movedRow({ constraint, was }) {
    return { move: constraint - 1, add: was.rows.length }[this.tool];
  }

  /** The gesture whose problem is on the screen, if any. */
  get live() {
    const gesture = this.gesture?.model ? this.gesture : this.player.waiting && this.dropped;
    return (this.tool && gesture) || null;
  }

  /** @param {Stage} stage */
  scene(stage, decimals) {
    const { model, was, outcome, ghost, corner, stroke } = this.live;
    const [optimum, before] = [outcome, ghost].map((each) => (each.x ? each : null));
    const change = { model, was, moved: this.movedRow(this.live), optimum, ghost: before };
    const scene = changedScene(stage, change, decimals);
    if (this.tool === "objective")
      scene.marks.push({ shape: "arrow", style: "descent", points: stroke, label: "better" });
    if (corner)
      scene.marks.push({
        shape: "dot",
        style: "corner",
        points: [corner.map(toFloat)],
        label: "snaps",
      });
    return { ...scene, view: stage.view };
  }

  /** Says what is being drawn, and what follows from it, in plain text. */
  words(decimals) {
    const { model, outcome } = this.live;
    const row = model.rows[this.movedRow(this.live)];
    const drawn = row
      ? rowInBrief(row, model.names, decimals)
      : `${model.sense} ${sumInBrief(model.objective, model.names, decimals)}`;
    const result = outcome.x
      ? `the ${model.sense}imum is ${inBrief(outcome.value, decimals)}, at ${pointLabel(outcome.x, decimals)}`
      : `the problem is ${outcome.status}`;
    return `With ${drawn}, ${result}.`;
  }
}
