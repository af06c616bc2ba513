// An SVG being drawn, which places its labels so that none covers another.
import { clamp, each, esc } from "../core/dom.js";
import { BADGE, badgeInEms } from "../core/numbers.js";
import { between, distance, moved, visibleArea, visiblePart } from "./plane.js";

const [RINGS, BESIDE] = [[0.45, 1.1, 2, 3.2], 1.2]; // gaps between a point and its label
const FAR_RINGS = [4.5, 6, 8];
const TURNS = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6];

const pair = (spot) => `${Math.round(10 * spot[0]) / 10} ${Math.round(10 * spot[1]) / 10}`;

// Not a path, whose shape is a style: to change that costs the browser several times as much.
const through = (points) => `points="${points.map(pair).join(" ")}"`;

const overlap = (a, b) =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

/** Tells whether a segment meets a box. Most are far from it, which is quick to see.
 * @param {number[][]} segment @param {Box} box */
function crosses(segment, box) {
  const p = segment[0];
  const q = segment[1];
  const isAside =
    Math.max(p[0], q[0]) < box.left ||
    Math.min(p[0], q[0]) > box.right ||
    Math.max(p[1], q[1]) < box.top ||
    Math.min(p[1], q[1]) > box.bottom;
  if (isAside) return false;
  const dx = q[0] - p[0];
  const dy = q[1] - p[1];
  const off = dx * (box.top + box.bottom - 2 * p[1]) - dy * (box.left + box.right - 2 * p[0]);
  return (
    Math.abs(off) <= Math.abs(dx) * (box.bottom - box.top) + Math.abs(dy) * (box.right - box.left)
  );
}

/** @param {number[]} centre */
const boxAt = ([x, y], width, height) => ({
  left: x - width / 2,
  right: x + width / 2,
  top: y - height / 2,
  bottom: y + height / 2,
});

/** @param {Box} box */
const nearestIn = ({ left, right, top, bottom }, [x, y]) => [
  clamp(x, left, right),
  clamp(y, top, bottom),
];

/** Writes a label in a group of its own, which a motion can move or fade. */
export const labelMarkup = ({ id, markup }, more = "") =>
  `<g data-label="${esc(id)}" ${more}>${markup}</g>`;

const widths = new Map();
let ruler;

/** Measures a text in em, in bold, the widest that a label is set. A canvas needs no layout. */
function measured(text, family) {
  if (!widths.has(text)) {
    ruler ??= document.createElement("canvas").getContext("2d");
    ruler.font = `600 100px ${family}`;
    widths.set(text, ruler.measureText(text).width / 100);
  }
  return widths.get(text);
}
document.fonts.addEventListener("loadingdone", () => widths.clear());

/** Covers a turned box with small squares. */
function chain(at, width, height, angle) {
  const count = Math.max(2, Math.round(width / height) + 1);
  const heading = [Math.cos(angle), Math.sin(angle)];
  const squares = [];
  for (let k = 0; k < count; k += 1) {
    const centre = moved(at, heading, (k / (count - 1) - 0.5) * (width - 0.7 * height));
    squares.push(boxAt(centre, height, height));
  }
  return squares;
}

/** Its labels are {id, at, markup}. In a motion, one slides to where the next of its id stands. */
export class Sheet {
  /** `em` is the size of type in pixels, and the measure of everything else. */
  constructor({ width, height, em, family }) {
    this.width = width;
    this.height = height;
    this.em = em;
    this.family = family;
    this.shapes = [];
    this.labels = [];
    this.taken = [];
    this.strokes = [];
    this.dots = [];
    this.earlier = new Map(); // where each label stood at the beat before, by id
    this.bounds = { left: 0, top: 0, right: width, bottom: height };
    this.drawn = new Set(); // the styles that the key must explain
  }

  line(points, style, more = "") {
    this.shapes.push(`<polyline class="sg-line ${style}" ${through(points)} ${more}/>`);
  }

  /** Draws a line that may reach far outside the sheet, and tells whether any of it is seen. */
  clippedLine(points, style, more = "") {
    const pieces = points.slice(1).map((q, k) => visiblePart([points[k], q], this.bounds));
    return this.strokesOf(pieces.filter(Boolean), style, more);
  }

  clippedArea(points, style, more = "") {
    const { left, top, right, bottom } = this.bounds;
    const { em } = this; // the cut lies beyond the edge, where its outline is not seen
    const seen = visibleArea(points, {
      left: left - em,
      top: top - em,
      right: right + em,
      bottom: bottom + em,
    });
    if (seen.length > 2) this.area(seen, style, more);
    return seen.length > 2;
  }

  /** Draws many short strokes as one path. */
  strokesOf(segments, style, more = "") {
    if (segments.length === 1) this.line(segments[0], style, more);
    else if (segments.length) {
      const path = each(segments, ([p, q]) => `M${pair(p)}L${pair(q)}`);
      this.shapes.push(`<path class="sg-line ${style}" d="${path}" ${more}/>`);
    }
    return segments.length > 0;
  }

  area(points, style, more = "") {
    this.shapes.push(`<polygon class="sg-area ${style}" ${through(points)} ${more}/>`);
  }

  rectangle(left, top, width, height, style) {
    this.area(
      [
        [left, top],
        [left + width, top],
        [left + width, top + height],
        [left, top + height],
      ],
      style,
    );
  }

  /** @param {number[]} spot */
  dot([x, y], style, size = 0.36, more = "") {
    const radius = size * this.em;
    this.dots.push([x, y]);
    this.shapes.push(
      `<circle class="sg-dot ${style}" cx="${x.toFixed(1)}" cy="${y.toFixed(1)}" r="${radius.toFixed(1)}" ${more}/>`,
    );
  }

  /** @param {number[][]} ends */
  arrow([tail, tip], style, size = 0.8, more = "") {
    const length = distance(tail, tip);
    if (length < 1) return false;
    const base = between(tip, tail, Math.min((size * this.em) / length, 0.7));
    this.head([tail, tip], style, size, more);
    return this.clippedLine([tail, base], `sg-shaft ${style}`, more);
  }

  /** Draws an arrowhead.
   * @param {number[][]} ends */
  head([tail, tip], style, size, more = "") {
    const base = between(tip, tail, Math.min((size * this.em) / distance(tail, tip), 0.7));
    const across = [base[1] - tip[1], tip[0] - base[0]];
    this.clippedArea(
      [tip, moved(base, across, 0.42), moved(base, across, -0.42)],
      `sg-head ${style}`,
      more,
    );
  }

  /** Gives the markup of whatever `draw` adds, and leaves it out of the sheet. */
  apart(draw) {
    const first = this.shapes.length;
    draw();
    return this.shapes.splice(first).join("");
  }

  /** Asks labels to keep off this segment where they can. */
  avoid(segment) {
    this.strokes.push(segment);
  }

  /** Keeps labels off a segment altogether.
   * @param {number[][]} segment */
  keepOff([p, q]) {
    const [length, heading] = [distance(p, q), Math.atan2(q[1] - p[1], q[0] - p[0])];
    this.taken.push(...chain(between(p, q, 0.5), length, 0.45 * this.em, heading));
  }

  /** Keeps labels out of a square around a point. */
  keepClear(point, size) {
    this.taken.push(boxAt(point, size * this.em, size * this.em));
  }

  textWidth(text, size) {
    return (measured(String(text), this.family) + 0.3) * size * this.em;
  }

  /** Takes the best of these places for a box, or gives null if all are taken. */
  place(places, width, height, tolerated = 0, angle = 0) {
    let best = null;
    const { left, top, right, bottom } = this.bounds;
    const isFree = (box) =>
      box.left >= left &&
      box.right <= right &&
      box.top >= top &&
      box.bottom <= bottom &&
      !this.taken.some((other) => overlap(box, other));
    for (const at of places) {
      const room = angle ? chain(at, width, height, angle) : [boxAt(at, width, height)];
      if (!room.every(isFree)) continue;
      let crossings = 0;
      for (const stroke of this.strokes) {
        if (room.some((box) => crosses(stroke, box))) crossings += 1;
        if (crossings >= best?.crossings) break;
      }
      if (!best || crossings < best.crossings) best = { at, room, crossings };
      if (crossings <= tolerated) break;
    }
    if (best) this.taken.push(...best.room);
    return best?.at ?? null;
  }

  /** Yields rings of places around a point, starting in the direction of `angle`. */
  *around(point, width, height, angle = -0.8, gaps = [0.45, 1.1, 2]) {
    for (const gap of gaps) {
      for (const turn of TURNS) {
        const cos = Math.cos(angle + (turn * Math.PI) / 6);
        const sin = Math.sin(angle + (turn * Math.PI) / 6);
        const offset = [cos * (width / 2 + gap * this.em), sin * (height / 2 + gap * this.em)];
        yield moved(point, offset, 1 / Math.max(Math.abs(cos), Math.abs(sin)));
      }
    }
  }

  write(text, at, style, size, { id = `${style} ${text}`, angle = 0 } = {}) {
    this.labels.push({ id, at, markup: this.textAt(text, at, style, size, angle) });
  }

  /** Writes a label at the first free one of these places, if there is one. */
  label(text, places, style, size = 1, id = undefined) {
    const at = this.place(places, this.textWidth(text, size), 1.15 * size * this.em);
    if (at) this.write(text, at, style, size, { id });
    return at;
  }

  /** Writes a label around a point. With `near`, only if it can stand right beside it. */
  labelNear(text, point, angle, style, size, { id = undefined, near = false, gap = 0 } = {}) {
    const gaps = (near ? [0.3] : RINGS).map((ring) => ring + gap);
    this.label(
      text,
      this.around(point, this.textWidth(text, size), size * this.em, angle, gaps),
      style,
      size,
      id,
    );
  }

  /** Labels a dot, with a thread where the label stands far off or nearer to another. */
  labelDot(text, dot, angle, style, size, id = `${style} ${text}`) {
    const [width, height, { em }] = [this.textWidth(text, size), 1.15 * size * this.em, this];
    const gap = (at, to) => distance(to, nearestIn(boxAt(at, width, height), to));
    const isRival = (other) =>
      distance(other, dot) > 0.3 * em && distance(other, dot) < width + 8 * em;
    const rivals = this.dots.filter(isRival);
    const places = [...this.around(dot, width, size * em, angle, RINGS)];
    const clear = places.filter((at) => rivals.every((other) => gap(at, other) > gap(at, dot)));
    const at =
      this.place(clear, width, height) ??
      this.place(places, width, height) ??
      this.place(this.around(dot, width, size * em, angle, FAR_RINGS), width, height);
    if (!at) return;
    const isPlain = clear.includes(at) && gap(at, dot) < BESIDE * em;
    const end = nearestIn(boxAt(at, width, height), dot);
    const thread = this.apart(
      () => isPlain || this.line([between(dot, end, (0.35 * em) / gap(at, dot)), end], "sg-thread"),
    );
    this.labels.push({ id, at, markup: thread + this.textAt(text, at, style, size) });
  }

  /** Writes a label along a line, upright, and by preference away from `inside`.
   * @param {string} text @param {number[][]} ends */
  labelAlong(text, [p, q], shares, style, size, { id = undefined, inside = [0, 1] } = {}) {
    const angle =
      ((Math.atan2(q[1] - p[1], q[0] - p[0]) + 2.5 * Math.PI + 1e-6) % Math.PI) -
      Math.PI / 2 -
      1e-6;
    const across = [Math.sin(angle), -Math.cos(angle)];
    const out = across[0] * inside[0] + across[1] * inside[1] > 0 ? -1 : 1;
    const places = [out, -out].flatMap((side) =>
      shares
        .filter((t) => t > 0 && t < 1)
        .map((t) => moved(between(p, q, t), across, side * (0.25 + 0.6 * size) * this.em)),
    );
    const at = this.place(places, this.textWidth(text, size), size * this.em, 0, angle);
    if (at) this.write(text, at, style, size, { id, angle });
  }

  /** @param {*} text @param {number[]} spot */
  textAt(text, [x, y], style, size, angle = 0) {
    const where = `x="${x.toFixed(1)}" y="${y.toFixed(1)}" font-size="${(size * this.em).toFixed(1)}"`;
    const turn = angle
      ? ` transform="rotate(${(angle * 57.2958).toFixed(1)} ${pair([x, y])})"`
      : "";
    return `<text class="sg-label ${style}" ${where}${turn}>${esc(text)}</text>`;
  }

  badgeSize(number, role) {
    return badgeInEms(number, role).map((side) => side * this.em);
  }

  /** Draws a constraint's number at one of its places, or tied to the first by a thread. */
  badge(
    number,
    places,
    role,
    { apart = false, pointer = null, behind = false, orNowhere = false } = {},
  ) {
    const [width, height] = this.badgeSize(number, role);
    let at = this.place(apart ? [] : places, width + 2, height + 2, 1);
    if (!at && orNowhere) return null;
    const aside = !at;
    at ??= this.place(this.around(places[0], 2 * width, 2 * height), width + 2, height + 2);
    if (!at) return null;
    const lines = this.apart(() => {
      if (aside) this.line([places[0], at], "sg-thread");
      if (!pointer) return;
      const arrow = [
        at,
        moved(at, pointer, (width - height) * Math.abs(pointer[0]) * 0.5 + 1.45 * this.em),
      ];
      this.arrow(arrow, `sg-pointer sg-${role}`, 0.5);
      this.avoid(arrow);
    });
    const markup =
      lines +
      this.badgeAt(number, at, [width, height], `sg-tag sg-${role}${behind ? " sg-behind" : ""}`);
    this.labels.push({ id: `tag ${number}`, at, markup });
    this.drawn.add(role);
    if (pointer) this.drawn.add("pointer");
    if (behind) this.drawn.add("behind");
    return at;
  }

  /** @param {number} number @param {number[]} at @param {number[]} size */
  badgeAt(number, at, [width, height], style) {
    const { left, top } = boxAt(at, width, height);
    const shape = `x="${left.toFixed(1)}" y="${top.toFixed(1)}" width="${width.toFixed(1)}" height="${height.toFixed(1)}"`;
    const text = number ? this.textAt(number, at, "", (0.85 * height) / (BADGE * this.em)) : "";
    return `<g class="sg-number ${style}"${number ? ` data-constraint="${number}"` : ""}><rect ${shape} rx="${(height / 2).toFixed(1)}"/>${text}</g>`;
  }

  /** Cuts whatever `draw` adds off at the edge of a rectangle.
   * @param {Box} box */
  within({ left, top, right, bottom }, draw) {
    const size = `${right - left} ${bottom - top}`;
    this.shapes.push(
      `<svg x="${left}" y="${top}" width="${right - left}" height="${bottom - top}" viewBox="${left} ${top} ${size}">`,
    );
    const outer = this.bounds;
    this.bounds = { left, top, right, bottom };
    draw();
    this.bounds = outer;
    this.shapes.push("</svg>");
  }

  markup(description, labels = each(this.labels, (label) => labelMarkup(label))) {
    const size = `width="${this.width}" height="${this.height}" viewBox="0 0 ${this.width} ${this.height}"`;
    return `<svg class="sg-sheet" ${size} role="img" aria-label="${esc(description)}">${this.shapes.join("")}${labels}</svg>`;
  }
}

/** Makes an empty sheet of an element's size and type. */
export function sheetFor(element) {
  if (!element.measures || !element.closest("[data-hurried]")) {
    const { fontSize, fontFamily } = getComputedStyle(element);
    const [width, height] = [element.clientWidth, element.clientHeight].map((side) =>
      Math.max(side, 40),
    );
    element.measures = { width, height, em: parseFloat(fontSize), family: fontFamily };
  }
  return new Sheet(element.measures);
}
