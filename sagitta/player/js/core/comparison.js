// The view of two to four runs: side by side, or overlaid with charts and a summary.
import { drawMeasures, drawSpark } from "../draw/charts.js";
import { button, each, esc, paint, shrinkToFit } from "./dom.js";
import { paneTab } from "./controls.js";
import { showsTableauAlone } from "./panels.js";
import { distortion, legend, legendEntry, showKey } from "../draw/legend.js";
import { showChart, showFrame, showScene } from "../draw/pictures.js";
import { showTree } from "../integer/tree.js";
import { boundaryMarks } from "../draw/scene.js";
import { fullTitle, richText, tableMarkup, tablesMarkup } from "./text.js";

const LETTERS = "ABCD";
const PANE = `<section class="sg-pane-view"><div class="sg-title"></div><div class="sg-progress"><div class="sg-count"></div><div class="sg-spark"></div></div><div class="sg-picture"></div><div class="sg-numbers" tabindex="0"></div></section>`;

export const comparisonLayout = (count) => `
  <section class="sg-banner"><div class="sg-fork" tabindex="0"></div></section>
  <div class="sg-panes" style="--panes:${count}">${PANE.repeat(count)}</div>
  <div class="sg-overlay"><div class="sg-picture"></div><div class="sg-charts"></div><div class="sg-numbers" tabindex="0"></div></div>
  <div class="sg-legend"></div><div class="sg-unseen sg-spoken" aria-live="polite"></div>`;

/** @param {Player} player */
export function drawComparison(player) {
  const { root, show, look } = player;
  const frames = show.stories.map((story) => player.frameOf(story));
  const tab = paneTab(player);
  const overlaid = tab === "overlay";
  root.dataset.tab = overlaid ? "overlay" : "panes";
  root.classList.toggle("sg-scored", tab === "scores");
  root.classList.toggle("sg-with-numbers", tab === "numbers");
  const atFork = show.fork?.position === player.position;
  const fork = root.querySelector(".sg-fork");
  const parted = player.position >= show.fork?.position;
  const same = show.fork
    ? "So far the runs have made the same choices."
    : "At every step, the runs make the same choices.";
  const jump =
    show.fork && !atFork
      ? ` ${button("fork", `First difference: step ${Math.ceil(show.fork.position / 2)}`)}`
      : "";
  if (paint(fork, (parted ? richText(show.fork.reason, look) : same) + jump) || player.resized)
    shrinkToFit(fork);
  fork.classList.toggle("sg-at-fork", atFork);
  paint(
    root.querySelector(".sg-spoken"),
    each(frames, (frame, k) => `${LETTERS[k]}: ${richText(frame.reason, look)} `),
  );

  const panes = [...root.querySelectorAll(".sg-pane-view")];
  const key = overlaid
    ? drawOverlay(player, frames)
    : legend(
        show,
        show.stories,
        panes.map((pane, k) => drawPane(pane, player, k, frames[k])),
      );
  showKey(player, key + distortion(player.stage));
}

/** Draws one run's pane, and gives the styles that its picture has drawn.
 * @param {Player} player @param {Frame} frame */
function drawPane(pane, player, k, frame) {
  const story = player.show.stories[k];
  const look = { ...player.look, roles: frame.roles, terms: story.terms };
  const waits = player.position > 2 * story.kinds.length;
  const state = waits ? `${frame.title}. Waiting.` : fullTitle(frame);
  const part = (name) => pane.querySelector(`.sg-${name}`);
  paint(
    part("title"),
    `<strong title="${esc(story.name)}"><span class="sg-letter">${LETTERS[k]}</span> ${esc(story.name)}</strong><span>${esc(state)}</span>`,
  );
  const step = Math.min(Math.floor(player.position / 2), story.kinds.length);
  const count = story.counts[step];
  const rescue = story.kinds.slice(0, step).includes("guard")
    ? `<em>${esc(story.rescue)}</em>`
    : "";
  paint(
    part("count"),
    `<b>${count}</b> ${esc(story.traits.unit)}${count === 1 ? "" : "s"}${rescue}`,
  );
  const isDrawn = !player.hidden.has("picture") && !showsTableauAlone(player, story);
  pane.classList.toggle("sg-no-picture", !isDrawn);
  part("picture").hidden = !isDrawn;
  const scored =
    (player.tab === "scores" || !(isDrawn || story.layouts.length)) && frame.position % 2;
  const tables = scored ? frame.tables.map((table, i) => (i ? table : sideways(table))) : [];
  if (paneTab(player) === "numbers" || !isDrawn)
    tables.push(...frame.state.filter(({ shows, head }) => shows || head.length));
  const markup = `<p class="sg-said">${richText(frame.reason, look)}</p>${tablesMarkup(tables, look)}`;
  if (paint(part("numbers"), markup) || player.resized) shrinkToFit(part("numbers"));
  showChart(part("spark"), "The objective, by step", (sheet) =>
    drawSpark(sheet, player.show.stories, k, step),
  );
  if (isDrawn && frame.tree) return showTree(part("picture"), player, frame.tree);
  return isDrawn ? showFrame(part("picture"), player, story, frame) : new Set();
}

/** Turns a table of candidates on its side, as a pane has more width than height to spare.
 * @param {Table} table */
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

/** Draws all runs in one picture, with their charts, and gives its key.
 * @param {Player} player @param {Frame[]} frames */
function drawOverlay(player, frames) {
  const { root, show, stage } = player;
  const part = (name) => root.querySelector(`.sg-overlay .sg-${name}`);
  part("picture").hidden = !stage || show.integer || player.hidden.has("picture");
  const numbers = part("numbers");
  if (paint(numbers, tableMarkup(show.summary, player.look)) || player.resized)
    shrinkToFit(numbers);
  if (!part("picture").hidden) {
    const roles = stage.boundaries.map(() => "idle");
    const paths = show.stories.flatMap(({ path }, k) => {
      const [points, style] = [path.slice(0, frames[k].walked), `run-${k}`];
      const end = { shape: "dot", style, points: points.slice(-1), label: LETTERS[k], id: style };
      return [{ shape: "line", style, points }, end];
    });
    const marks = [...stage.marks, ...boundaryMarks(stage, roles, []), ...paths];
    showScene(
      part("picture"),
      player,
      { view: stage.view, marks, roles },
      "The paths of all runs in one picture",
    );
  }
  showChart(part("charts"), "Charts of the runs, against the step", (sheet) =>
    drawMeasures(sheet, show.stories, Math.floor(player.position / 2)),
  );
  return each(show.stories, ({ name }, k) => legendEntry(`run-${k}`, `${LETTERS[k]}: ${name}`));
}
