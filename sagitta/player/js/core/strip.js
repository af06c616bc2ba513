// The basis over time: its members against steps, under its size where that changes.
import { clamp, each } from "./dom.js";
import { short, ticks } from "./numbers.js";

const MARGIN = 2.9;
const MOST_SEPARATE_ROWS = 60; // each of which can be pointed at

/** @param {Sheet} sheet @param {Story} story */
const columnWidth = (sheet, story) =>
  (sheet.width - MARGIN * sheet.em - 2) / (story.kinds.length + 1);

/** Gives where the steps' columns begin, and their width.
 * @param {Sheet} sheet @param {Story} story */
export const stripColumns = (sheet, story) => [MARGIN * sheet.em, columnWidth(sheet, story)];

/** Gives the step at a place along the strip.
 * @param {Sheet} sheet @param {Story} story */
export function stepAt(sheet, story, x) {
  return clamp(
    Math.floor((x - MARGIN * sheet.em) / columnWidth(sheet, story)),
    0,
    story.kinds.length,
  );
}

/** Draws the basis over time. What lies ahead is faint, or with `secret` left out.
 * @param {Sheet} sheet @param {Story} story */
export function drawStrip(sheet, story, n, position, secret) {
  const step = Math.floor(position / 2);
  const { em, width, height } = sheet;
  const [left, column] = stripColumns(sheet, story);
  const last = secret ? step : story.kinds.length;
  const [sizeTop, sizeBottom] = [1.4 * em, story.strip.sized ? 1.4 * em + 0.2 * height : 1.4 * em];
  const [top, bottom] = [sizeBottom + 0.3 * em, height - 1.05 * em];
  const x = (k) => left + k * column;
  sheet.rectangle(x(Math.ceil(position / 2)), 1.1 * em, Math.max(column, 2), height, "sg-now");
  const title = `${story.strip.title}${story.degenerate.length ? " (○ degenerate)" : ""}`;
  sheet.write(title, [0, 0.5 * em], "sg-chart-title sg-flush", 0.85);

  const level = (size) => sizeBottom - (size / n) * (sizeBottom - sizeTop);
  const stride = Math.ceil(story.kinds.length / 600);
  const bars = (from, to, style) => {
    const outline = [];
    for (let k = from; k <= to; k += stride) {
      outline.push(
        [x(k), level(story.measures.size[k])],
        [x(Math.min(k + stride, to + 1)), level(story.measures.size[k])],
      );
    }
    if (outline.length)
      sheet.area([[x(from), sizeBottom], ...outline, [x(to + 1), sizeBottom]], style);
  };
  if (story.strip.sized) {
    bars(0, step, "sg-size");
    bars(step + 1, last, "sg-size sg-ahead");
    sheet.line(
      [
        [left, sizeTop],
        [width, sizeTop],
      ],
      "sg-full",
    );
    const full = `n = ${n}`;
    sheet.label(
      full,
      [[Math.max(left / 2, sheet.textWidth(full, 0.7) / 2), sizeTop]],
      "sg-tick",
      0.7,
    );
    sheet.label("|B|", [[left / 2, sizeBottom - 0.25 * em]], "sg-tick", 0.7);
  }

  const rows = story.strip.rows.filter(({ spans }) => spans[0][0] <= last);
  const pitch = Math.min((bottom - top) / rows.length, 1.1 * em);
  const cells = ({ spans }, k, from, to) =>
    each(
      spans.filter(([first, end]) => first <= to && end >= from && from <= to),
      ([first, end]) => {
        const [a, b] = [x(Math.max(first, from)), x(Math.min(end, to) + 1)].map((v) =>
          v.toFixed(1),
        );
        return `M${a} ${(top + pitch * k).toFixed(1)}H${b}v${Math.max(0.82 * pitch, 0.6).toFixed(1)}H${a}z`;
      },
    );
  const entries = (draw, more = "") =>
    sheet.shapes.push(
      `<g ${story.strip.sized ? "" : 'class="sg-of-variables"'} ${more}><path class="sg-entries" d="${draw(0, step)}"/><path class="sg-entries sg-ahead" d="${draw(step + 1, last)}"/></g>`,
    );
  if (rows.length > MOST_SEPARATE_ROWS)
    entries((from, to) => each(rows, (row, k) => cells(row, k, from, to)));
  else
    rows.forEach((row, k) =>
      entries(
        (from, to) => cells(row, k, from, to),
        row.constraint ? `data-constraint="${row.constraint}"` : "",
      ),
    );
  rows.slice(0, 2000).forEach(({ label }, k) => {
    const text = label.length > 7 ? `${label.slice(0, 6)}…` : label;
    const [y, half] = [top + pitch * (k + 0.41), sheet.textWidth(text, 0.66) / 2];
    const places = [
      [left - half - 2, y],
      [left - 3 * half - 8, y],
    ];
    sheet.label(text, places.slice(0, rows.length > 14 ? 1 : 2), "sg-tick", 0.66);
  });

  const row = height - 0.5 * em;
  sheet.label("step", [[left / 2, row]], "sg-tick", 0.7);
  const steps =
    column > 1.3 * em
      ? [...Array(last + 1).keys()]
      : ticks(0, last, width / (4 * em)).filter(Number.isInteger);
  for (const k of steps) {
    const named = column > 5.2 * em && k <= step;
    sheet.label(
      named ? `${k} ${story.kinds[k - 1] ?? "start"}` : short(k),
      [[x(k + 0.5), row]],
      "sg-tick",
      0.7,
    );
    if (column > 1.3 * em && story.strip.sized)
      sheet.write(story.measures.size[k], [x(k + 0.5), sizeBottom - 0.45 * em], "sg-count", 0.75);
  }
  for (const k of story.degenerate.filter((k) => k <= last))
    sheet.dot([x(k + 0.5), sizeTop], "sg-degenerate", 0.22);
}
