// The basis over time: constraints against steps, under |B| against n.
import { clamp } from "./dom.js";
import { short, ticks } from "./numbers.js";

const MARGIN = 2.9;

const columnWidth = (sheet, story) =>
  (sheet.width - MARGIN * sheet.em - 2) / (story.kinds.length + 1);

export function stepAt(sheet, story, x) {
  return clamp(
    Math.floor((x - MARGIN * sheet.em) / columnWidth(sheet, story)),
    0,
    story.kinds.length,
  );
}

/** With `secret`, what lies ahead of `position` is left out. Otherwise it is faint. */
export function drawStrip(sheet, story, n, position, secret) {
  const step = Math.floor(position / 2);
  const { em, width, height } = sheet;
  const [left, column] = [MARGIN * em, columnWidth(sheet, story)];
  const last = secret ? step : story.kinds.length;
  const [sizeTop, sizeBottom] = [1.4 * em, 1.4 * em + 0.2 * height];
  const [top, bottom] = [sizeBottom + 0.3 * em, height - 1.05 * em];
  const x = (k) => left + k * column;
  sheet.rectangle(x(Math.ceil(position / 2)), 1.1 * em, Math.max(column, 2), height, "sg-now");
  const title = `The basis over time${story.degenerate.length ? " (○ degenerate)" : ""}`;
  sheet.labels.push(sheet.textAt(title, [0, 0.5 * em], "sg-chart-title sg-flush", 0.85));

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
  bars(0, step, "sg-size");
  bars(step + 1, last, "sg-size sg-ahead");
  sheet.line(
    [
      [left, sizeTop],
      [width, sizeTop],
    ],
    "sg-full",
  );
  sheet.label(
    `n = ${n}`,
    [[Math.max(left / 2, sheet.textWidth(`n = ${n}`, 0.7) / 2), sizeTop]],
    "sg-tick",
    0.7,
  );
  sheet.label("|B|", [[left / 2, sizeBottom - 0.25 * em]], "sg-tick", 0.7);

  const spans = story.spans.filter(([, first]) => first <= last);
  const rows = [...new Set(spans.map(([number]) => number))].sort((a, b) => a - b);
  const rowOf = new Map(rows.map((number, k) => [number, k]));
  const pitch = Math.min((bottom - top) / rows.length, 1.1 * em);
  const cells = (from, to) =>
    spans
      .filter(([, first, end]) => first <= to && end >= from && from <= to)
      .map(([number, first, end]) => {
        const [a, b] = [x(Math.max(first, from)), x(Math.min(end, to) + 1)];
        const y = top + pitch * rowOf.get(number);
        return `M${a.toFixed(1)} ${y.toFixed(1)}H${b.toFixed(1)}v${Math.max(0.82 * pitch, 0.6).toFixed(1)}H${a.toFixed(1)}z`;
      })
      .join("");
  sheet.shapes.push(
    `<path class="sg-entries" d="${cells(0, step)}"/><path class="sg-entries sg-ahead" d="${cells(step + 1, last)}"/>`,
  );
  rows.slice(0, 2000).forEach((number, k) => {
    const y = top + pitch * (k + 0.41);
    const half = sheet.textWidth(String(number), 0.66) / 2;
    sheet.label(
      String(number),
      [
        [left - half - 2, y],
        [left - 3 * half - 8, y],
      ].slice(0, rows.length > 14 ? 1 : 2),
      "sg-tick",
      0.66,
    );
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
    if (column > 1.3 * em)
      sheet.labels.push(
        sheet.textAt(
          story.measures.size[k],
          [x(k + 0.5), sizeBottom - 0.45 * em],
          "sg-count",
          0.75,
        ),
      );
  }
  for (const k of story.degenerate.filter((k) => k <= last))
    sheet.dot([x(k + 0.5), sizeTop], "sg-degenerate", 0.22);
}
