// The view of two to four runs: side by side, or overlaid with charts and a summary.
import { drawMeasures } from "./charts.js";
import { button, each, esc, paint, shrinkToFit } from "./dom.js";
import { legend, legendEntry } from "./legend.js";
import { drawRegion } from "./region.js";
import { sheetFor } from "./sheet.js";
import { drawPicture, stageCaption } from "./single.js";
import { fullTitle, richText, tableMarkup, tablesMarkup } from "./text.js";

const LETTERS = "ABCD";
const PANE = `<section class="sg-pane-view"><div class="sg-title"></div><div class="sg-picture"></div><div class="sg-numbers" tabindex="0"></div></section>`;

export const comparisonLayout = (count) => `
  <section class="sg-banner"><div class="sg-tabs"></div><div class="sg-fork" tabindex="0"></div></section>
  <div class="sg-panes${count === 2 ? " sg-pair" : ""}" style="--panes:${count}">${PANE.repeat(count)}</div>
  <div class="sg-overlay"><div class="sg-picture"></div><div class="sg-charts"></div><div class="sg-numbers" tabindex="0"></div></div>
  <div class="sg-legend"></div><div class="sg-unseen sg-spoken" aria-live="polite"></div>`;

export function drawComparison(player) {
  const { root, show, look } = player;
  const frames = show.stories.map((story) => player.frameOf(story));
  const overlaid = player.tab === "overlay";
  root.dataset.tab = overlaid ? "overlay" : "panes";
  const atFork = show.fork?.position === player.position;
  const jump = show.fork
    ? button("fork", `First difference: step ${Math.ceil(show.fork.position / 2)}`, {
        pressed: atFork,
      })
    : "";
  const tabs =
    button("tab", "Side by side", { value: "step", pressed: !overlaid }) +
    button("tab", "Overlaid", { value: "overlay", pressed: overlaid });
  paint(root.querySelector(".sg-tabs"), tabs + jump);
  const fork = root.querySelector(".sg-fork");
  const parted = player.position >= show.fork?.position;
  const same = show.fork
    ? "So far the same constraints have entered and left."
    : "At every step, the same constraints enter and leave.";
  if (paint(fork, parted ? richText(show.fork.reason, look) : same) || player.resized)
    shrinkToFit(fork);
  fork.classList.toggle("sg-at-fork", atFork);
  paint(
    root.querySelector(".sg-spoken"),
    each(frames, (frame, k) => `${LETTERS[k]}: ${richText(frame.reason, look)} `),
  );

  const caption = player.stage ? `<span>${stageCaption(player.stage)}</span>` : "";
  const key = overlaid
    ? each(show.stories, (story, k) =>
        legendEntry(`sg-path sg-run-${k}`, `${LETTERS[k]}: ${story.name}`),
      )
    : legend(
        each(frames, ({ roles }) => roles),
        frames.flatMap(({ marks }) => marks ?? []),
        true,
      );
  paint(root.querySelector(".sg-legend"), key + caption);
  if (overlaid) drawOverlay(player, frames);
  else
    root
      .querySelectorAll(".sg-pane-view")
      .forEach((pane, k) => drawPane(pane, player, k, frames[k]));
}

function drawPane(pane, player, k, frame) {
  const story = player.show.stories[k];
  const look = { ...player.look, roles: frame.roles };
  const waits = player.position > 2 * story.kinds.length;
  const state = waits
    ? `${frame.title} after ${story.iterations} iterations. Waiting.`
    : fullTitle(frame);
  paint(
    pane.querySelector(".sg-title"),
    `<strong title="${esc(story.name)}"><span class="sg-letter sg-run-${k}">${LETTERS[k]}</span> ${esc(story.name)}</strong><span>${esc(state)}</span>`,
  );
  const numbers = pane.querySelector(".sg-numbers");
  const choices = frame.position % 2 ? frame.tables : [];
  const tables = player.show.stories.length > 2 ? choices.slice(0, 1).map(sideways) : choices;
  const markup = `<p class="sg-said">${richText(frame.reason, look)}</p>${tablesMarkup(tables, look)}`;
  if (paint(numbers, markup) || player.resized) shrinkToFit(numbers);
  drawPicture(pane.querySelector(".sg-picture"), player, story, frame);
}

/** A table of candidates on its side, as a pane has more width than height to spare. */
function sideways(table) {
  if (table.column !== undefined) return table;
  const column = (k) => [table.head[k], ...table.rows.map(({ cells }) => cells[k])];
  const winner = table.rows.findIndex(({ style }) => style);
  return {
    title: [],
    head: column(0),
    rows: [{ cells: column(table.head.length - 1) }],
    column: winner < 0 ? undefined : winner + 1,
  };
}

function drawOverlay(player, frames) {
  const { root, show, stage } = player;
  const part = (name) => root.querySelector(`.sg-overlay .sg-${name}`);
  part("picture").hidden = !stage;
  const numbers = part("numbers");
  if (paint(numbers, tableMarkup(show.summary, player.look)) || player.resized)
    shrinkToFit(numbers);
  if (stage) {
    const sheet = sheetFor(part("picture"));
    const paths = show.stories.map((story, k) => ({
      points: story.path.slice(0, frames[k].walked),
      style: `sg-run-${k}`,
    }));
    const marks = paths.map(({ points }, k) => ({
      shape: "dot",
      style: `run-${k}`,
      points: points.slice(-1),
      label: LETTERS[k],
    }));
    drawRegion(sheet, stage, player.camera, { roles: "", marks, paths });
    paint(part("picture"), sheet.markup("The paths of all runs in one picture"));
  }
  const charts = sheetFor(part("charts"));
  drawMeasures(charts, show.stories, Math.floor(player.position / 2));
  paint(
    part("charts"),
    charts.markup("Objective, worst violation and basis size, against the step"),
  );
}
