// All the marks of one picture, in order, as story/picture/composition.py gives them to the exports.
import { ROLES } from "../core/text.js";

export const CROWDED = 16; // with more constraints than this, only those in play get a line and a number
export const IN_PLAY = new Set(["working", "entering", "leaving", "conflict", "wrong"]);
const NUMBERED_STEPS = 20;

/** Puts a frame's marks together. look: {roles: in place of the frame's; marks: more of them;
 * wrong and pointed: a constraint's number; close: whether to use the frame's close-up;
 * isSecret: a question is open, which the picture must not answer}
 * @param {Stage} stage @param {Story} story @param {Frame} frame */
export function sceneOf(stage, story, frame, look) {
  const near = look.close && frame.close;
  const own = [...(near || frame).marks, ...(look.marks ?? [])];
  const voiced = (letter) => letter === "e" || frame.voices.includes(letter);
  const roles = [...(look.roles ?? frame.roles)].map((letter, j) =>
    look.wrong === j + 1 ? "wrong" : voiced(letter) ? ROLES[letter] : "idle",
  );
  const path = story.path.slice(0, frame.walked);
  const marks = [
    ...stage.marks,
    ...(story.marks ?? []),
    ...boundaryMarks(stage, roles, own),
    ...pointedMarks(stage, look.pointed),
    ...pathMarks(path, story.arrivals),
    ...own,
  ];
  const violated = look.isSecret ? [] : (frame.violated ?? []);
  return { marks, roles, path, frame, story, violated, pointed: look.pointed };
}

/** Gives the constraints' lines. In 3D the faces stand for them, unless one in play has none.
 * @param {Stage} stage */
export function boundaryMarks({ boundaries, dimension, marks }, roles, own) {
  const roofed = new Set(own.map(({ constraint }) => constraint));
  return boundaries.flatMap(({ points, facet }, j) => {
    const [role, constraint] = [roles[j], j + 1];
    if (role === "absent") return [];
    if (dimension === 3) {
      const isViolated = role === "violated" && !roofed.has(constraint);
      const face = isViolated && marks.find((mark) => mark.constraint === constraint);
      if (face) return [{ ...face, style: role }];
      const shown =
        (isViolated || IN_PLAY.has(role)) && !roofed.has(constraint) && points.length > 2;
      return shown ? [{ shape: "area", style: role, points, constraint }] : [];
    }
    if (roles.length > CROWDED && !IN_PLAY.has(role))
      return role !== "idle" && facet.length === 2
        ? [{ shape: "line", style: role, points: facet }]
        : [];
    const style = roofed.has(constraint) ? (role === "working" ? "beyond" : "idle") : role;
    return points.length ? [{ shape: "line", style, points, constraint }] : [];
  });
}

/** @param {Stage} stage */
function pointedMarks({ boundaries, dimension }, number) {
  const { points = [], facet } = boundaries[number - 1] ?? {};
  if (points.length < 2) return [];
  if (dimension < 3) return [{ shape: "line", style: "pointed", points }];
  return [{ shape: "area", style: "pointed", points: facet.length > 2 ? facet : points }];
}

function pathMarks(points, arrivals) {
  const first = Math.max(1, points.length - NUMBERED_STEPS);
  const steps = points.slice(first).map((point, k) => ({
    shape: "step",
    style: "path",
    points: [points[first + k - 1], point],
    label: `step ${arrivals[first + k]}`,
    id: `step-${arrivals[first + k]}`,
  }));
  return first > 1
    ? [{ shape: "line", style: "path", points: points.slice(0, first) }, ...steps]
    : steps;
}

/** Gives the mark that carries each constraint's number.
 * @param {Frame} frame */
export function tagsOf({ marks, roles }) {
  const tagged = ({ constraint = 0 }) =>
    constraint && (roles.length <= CROWDED || IN_PLAY.has(roles[constraint - 1]));
  return new Map(marks.filter(tagged).map((mark) => [mark.constraint, mark]));
}

/** Gives the marks of the small picture beside a close-up.
 * @param {Stage} stage
 * @returns {Mark[]} */
export function overviewMarks(stage, path) {
  return [
    ...stage.marks.filter(({ style }) => !["axis", "tick", "grid"].includes(style)),
    { shape: "line", style: "path", points: path },
    { shape: "dot", style: "point", points: path.slice(-1) },
  ];
}
