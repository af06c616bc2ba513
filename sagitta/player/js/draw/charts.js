// The pictures of problems above three variables, and of a run against its steps.
import { short, ticks } from "../core/numbers.js";
import { ROLES } from "../core/text.js";

/** Draws a bar for each constraint, on a log scale where sizes differ widely.
 * @param {Sheet} sheet */
export function drawBars(sheet, title, bars, roles) {
  const { width, height, em } = sheet;
  const sizes = bars.map(([, value]) => Math.abs(value)).filter(Boolean);
  const [least, most] = [Math.min(...sizes), Math.max(...sizes, 0)];
  const squeezed = most > 60 * least;
  const logarithm = (size) => Math.log(size) - Math.log(least) + Math.log1p(least / size);
  const rise = (value) =>
    squeezed && value ? Math.sign(value) * logarithm(Math.abs(value)) : value / (most || 1);
  const heading = title + (squeezed ? " (log scale)" : "");
  sheet.label(heading, [[sheet.textWidth(heading, 0.85) / 2, 0.6 * em]], "sg-chart-title", 0.85);
  if (!bars.length) return sheet.label("none yet", [[width / 2, height / 2]], "sg-tick", 0.9);
  const heights = bars.map(([, value]) => rise(value));
  const [low, high] = [Math.min(0, ...heights), Math.max(0, ...heights)];
  const [top, bottom] = [2.3 * em, height - 2.7 * em];
  const y = (value) =>
    high > low ? top + ((high - value) / (high - low)) * (bottom - top) : (top + bottom) / 2;
  const slot = Math.min((width - em) / bars.length, 4 * em);
  const left = (width - slot * bars.length) / 2;
  sheet.line(
    [
      [0, y(0)],
      [width, y(0)],
    ],
    "sg-axis",
  );
  const inPlay = ([number]) => Number("welc".includes(roles[number - 1]));
  bars.forEach(([, value], k) => {
    const [top, bottom] = [y(0), y(rise(value))].sort((a, b) => a - b);
    sheet.taken.push({
      left: left + slot * (k + 0.16),
      right: left + slot * (k + 0.84),
      top,
      bottom,
    });
  });
  for (const bar of [...bars].sort((a, b) => inPlay(b) - inPlay(a))) {
    const [number, value] = bar;
    const style = `sg-${ROLES[roles[number - 1]]}`;
    sheet.drawn.add(ROLES[roles[number - 1]]);
    const x = left + slot * (bars.indexOf(bar) + 0.5);
    const end = y(rise(value));
    const [from, to] = [x - 0.34 * slot, x + 0.34 * slot];
    sheet.area(
      [
        [from, y(0)],
        [from, end],
        [to, end],
        [to, y(0)],
      ],
      `sg-bar ${style}`,
      `data-constraint="${number}"`,
    );
    sheet.label(short(value, 3), [[x, end + (value < 0 ? 0.6 : -0.6) * em]], "sg-tick", 0.75);
    if (slot > 1.5 * em) sheet.badge(number, [[x, height - 0.8 * em]], ROLES[roles[number - 1]]);
    else sheet.label(String(number), [[x, height - 0.8 * em]], style, 0.75);
  }
}

/** Plots series, each {values, style}, with one value for each step from 0.
 * @param {Sheet} sheet @param {Box} area */
export function drawCurves(sheet, area, title, series, step) {
  const { em } = sheet;
  const shown = series.flatMap(({ values }) => values);
  const [low, high] = shown.reduce(
    ([a, b], value) => [Math.min(a, value), Math.max(b, value)],
    [Infinity, -Infinity],
  );
  const last = Math.max(1, ...series.map(({ values }) => values.length - 1));
  const [left, right, top, bottom] = [
    area.left + 3.2 * em,
    area.right - em,
    area.top + 1.7 * em,
    area.bottom - 1.3 * em,
  ];
  const x = (k) => left + (k / last) * (right - left);
  const y = (value) =>
    high > low ? bottom - ((value - low) / (high - low)) * (bottom - top) : (top + bottom) / 2;
  sheet.label(
    title,
    [[area.left + sheet.textWidth(title, 0.85) / 2, area.top + 0.6 * em]],
    "sg-chart-title",
    0.85,
  );
  const whole = shown.every(Number.isInteger);
  for (const value of ticks(low, high, Math.max(2, (bottom - top) / (1.6 * em)))) {
    if (whole && !Number.isInteger(value)) continue;
    sheet.line(
      [
        [left, y(value)],
        [right, y(value)],
      ],
      "sg-grid",
    );
    sheet.label(
      short(value),
      [[left - 3 - sheet.textWidth(short(value), 0.75) / 2, y(value)]],
      "sg-tick",
      0.75,
    );
  }
  for (const k of ticks(0, last, (right - left) / (3.5 * em)).filter(Number.isInteger)) {
    sheet.label(short(k), [[x(k), bottom + 0.75 * em]], "sg-tick", 0.75);
  }
  sheet.line(
    [
      [x(Math.min(step, last)), top],
      [x(Math.min(step, last)), bottom],
    ],
    "sg-axis",
  );
  for (const { values, style } of series) {
    const stride = Math.ceil(values.length / 800);
    const points = values.map((value, k) => [x(k), y(value)]).filter((_, k) => k % stride === 0);
    sheet.line(points, `sg-curve ${style}`);
    const now = Math.min(step, values.length - 1);
    sheet.dot([x(now), y(values[now])], style, 0.28);
  }
}

/** Plots one run's objective so far, on the scale of them all.
 * @param {Sheet} sheet @param {Story[]} stories */
export function drawSpark(sheet, stories, k, step) {
  const { width, height, em } = sheet;
  const [measure] = Object.keys(stories[k].measures);
  const all = stories.flatMap(({ measures }) => measures[measure]);
  const [low, high] = [Math.min, Math.max].map((end) => all.reduce((a, b) => end(a, b)));
  const last = Math.max(...stories.map(({ kinds }) => kinds.length));
  const values = stories[k].measures[measure];
  const [left, right, top, bottom] = [0.3 * em, width - 0.3 * em, 1.1 * em, height - 0.3 * em];
  const at = (value, i) => [
    left + ((right - left) * i) / last,
    high > low ? bottom - ((bottom - top) * (value / 2 - low / 2)) / (high / 2 - low / 2) : bottom,
  ];
  const stride = Math.ceil(values.length / 200);
  const points = values
    .slice(0, step + 1)
    .map(at)
    .filter((_, i) => i % stride === 0 || i === step);
  sheet.line(
    [
      [left, top],
      [left, bottom],
      [right, bottom],
    ],
    "sg-box",
  );
  sheet.line(points, "sg-spark-line");
  sheet.dot(points.at(-1), "", 0.24);
  const text = `${measure} ${short(values[step], 4)}`;
  sheet.write(text, [left, 0.45 * em], "sg-tick sg-flush", 0.75);
}

/** Draws the region's shadow, and the path along its outline up to a step.
 * @param {Sheet} sheet */
export function drawShadow(sheet, { first, path, outline }, step) {
  const { width, height, em } = sheet;
  const [across, up] = [0, 1].map((i) => {
    const values = [...outline, ...path].map((point) => point[i]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (point) => (point[i] - low) / (high - low || 1);
  });
  const at = (p) => [em + across(p) * (width - 2 * em), height - em - up(p) * (height - 2 * em)];
  if (outline.length) sheet.area(outline.map(at), "sg-region");
  const walked = path.slice(0, Math.max(0, step - first + 1)).map(at);
  if (walked.length > 1) sheet.line(walked, "sg-spark-line");
  for (const point of walked) sheet.dot(point, "", point === walked.at(-1) ? 0.34 : 0.18);
}

const MEASURES = {
  objective: "Objective, by step",
  violation: "Worst violation",
  size: "Basis size",
  bound: "The best bound, by step",
};

/** Draws the charts of one or more runs, one above another.
 * @param {Sheet} sheet @param {Story[]} stories */
export function drawMeasures(sheet, stories, step) {
  const hasBasis = stories.some(({ traits }) => traits.has_working_set);
  const keys = Object.keys(stories[0].measures).filter((key) => hasBasis || key !== "size");
  keys.forEach((key, k, { length }) => {
    const area = {
      left: 0,
      right: sheet.width,
      top: (k * sheet.height) / length,
      bottom: ((k + 1) * sheet.height) / length,
    };
    const series = stories.map((story, pane) => ({
      values: story.measures[key],
      style: `sg-run-${pane}`,
    }));
    drawCurves(sheet, area, MEASURES[key], series, step);
  });
}

/** @param {Sheet} sheet @param {Box} area */
function drawPattern(sheet, area, { title, caption, size: [across, down], cells }) {
  const { em } = sheet;
  const centre = (area.left + area.right) / 2;
  sheet.label(title, [[centre, area.top + 0.6 * em]], "sg-chart-title", 0.8);
  sheet.label(caption, [[centre, area.top + 1.6 * em]], "sg-tick", 0.72);
  if (!across || !down) return;
  const top = area.top + 2.3 * em;
  const side = Math.min(
    (area.right - area.left - em) / across,
    (area.bottom - top - 0.3 * em) / down,
    em,
  );
  const left = centre - (side * across) / 2;
  sheet.rectangle(left, top, side * across, side * down, "sg-frame");
  const squares = cells
    .map((cell) => `M${cell % across} ${Math.floor(cell / across)}h1v1h-1z`)
    .join("");
  sheet.shapes.push(
    `<path class="sg-entries" transform="translate(${left} ${top}) scale(${side})" d="${squares}"/>`,
  );
}

/** Draws the sparsity patterns of A and R.
 * @param {Sheet} sheet */
export function drawPatterns(sheet, patterns, factor) {
  const { width, height, em } = sheet;
  const split = 0.56 * height;
  drawPattern(sheet, { left: 0, right: 0.55 * width, top: 0, bottom: split }, patterns.a);
  drawPattern(
    sheet,
    { left: 0.55 * width, right: width, top: 0, bottom: split },
    patterns.factors[factor],
  );
  sheet.label(
    `The last R${patterns.fill.length > 1 ? ", under each ordering" : ""}`,
    [[width / 2, split + 0.6 * em]],
    "sg-chart-title",
    0.8,
  );
  patterns.fill.forEach((pattern, k) => {
    const [left, right] = [k, k + 1].map((edge) => (edge * width) / patterns.fill.length);
    const counted = { ...pattern, caption: pattern.caption.split(", ").pop() };
    drawPattern(sheet, { left, right, top: split + 1.2 * em, bottom: height }, counted);
  });
}
