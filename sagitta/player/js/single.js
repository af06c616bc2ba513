// The view of one run: picture, reason, numbers, cone, pseudocode and strip.
import { drawBars, drawMeasures, drawPatterns } from "./charts.js";
import { button, each, esc, paint, shrinkToFit } from "./dom.js";
import { legend } from "./legend.js";
import { drawCone, drawRegion } from "./region.js";
import { sheetFor } from "./sheet.js";
import { drawStrip } from "./strip.js";
import { fullTitle, richText, tableMarkup, tablesMarkup } from "./text.js";

export const SINGLE_LAYOUT = `
  <section class="sg-left">
    <div class="sg-caption"></div><div class="sg-picture"></div><div class="sg-legend"></div>
  </section>
  <div class="sg-strip" title="The basis over time. Click to go to a step."></div>
  <section class="sg-reason"><div class="sg-title"></div><div class="sg-words" tabindex="0" aria-live="polite" aria-atomic="true"></div></section>
  <section class="sg-middle"><div class="sg-tabs"></div><div class="sg-numbers" tabindex="0"></div></section>
  <section class="sg-right">
    <div class="sg-cone"><div class="sg-heading"></div><div class="sg-cone-picture"></div><p class="sg-note"></p></div>
    <div class="sg-code" tabindex="0"></div>
  </section>`;

const BREAK = '<div class="sg-break"></div>';
const TABS = { step: "This step", problem: "Problem", dual: "Dual", prices: "Prices" };

/** The main picture of a frame, whichever kind the problem's size calls for. */
export function drawPicture(element, player, story, frame, scene = {}) {
  const sheet = sheetFor(element);
  const roles = scene.roles ?? frame.roles;
  if (player.stage) {
    const paths = [{ points: story.path.slice(0, frame.walked), style: "" }];
    const marks = [...frame.marks, ...(scene.marks ?? [])];
    const walking = story.traits.walks_vertices || marks.some(({ style }) => style === "optimal");
    drawRegion(sheet, player.stage, player.camera, {
      roles,
      marks,
      paths,
      walking,
      wrong: scene.wrong,
    });
    element.dataset.camera = player.camera;
  } else if (frame.bars) {
    drawBars(sheet, "Residuals r: below 0 is violated", frame.bars.residuals, roles);
  } else {
    drawPatterns(sheet, story.patterns, frame.factor);
  }
  paint(
    element,
    sheet.markup(
      player.stage ? `${player.stage.shape}. ${frame.caption}.` : "The constraints at this step",
    ),
  );
}

/** Where the verdict is still a secret, so is the shape of the region. */
export function stageCaption(stage, secret = false) {
  return (
    (secret ? "" : esc(`${stage.shape}.`)) +
    (stage.distorted ? " <strong>Axes are scaled apart, so angles are distorted.</strong>" : "")
  );
}

export function drawSingle(player) {
  const { root, story, show, quiz } = player;
  const question = quiz.question();
  const frame = (question && player.frame.afresh) || player.frame;
  // While a question is open, the colours must not answer it.
  let roles = question ? frame.roles.replace(/[ov]/g, "i") : frame.roles;
  if (question?.entering) {
    roles = `${roles.slice(0, question.entering - 1)}e${roles.slice(question.entering)}`;
  }
  const part = (name) => root.querySelector(`.sg-${name}`);
  const moment = { player, part, question, frame, look: { ...player.look, roles } };
  root.classList.toggle("sg-charted", !player.stage);
  // Text first: the pictures get the room that it leaves.
  writeCaptions(moment);
  writePanels(moment);
  drawBothPictures(moment);
  const strip = sheetFor(part("strip"));
  const size = story.measures.size[Math.floor(frame.position / 2)];
  drawStrip(strip, story, show.n, frame.position, quiz.on);
  paint(part("strip"), strip.markup(`The basis over time. It now holds ${size} of ${show.n}.`));
}

const isSwapped = ({ player, frame }) =>
  Boolean(player.swapped && frame.cone && !player.editor.tool);

function writeCaptions(moment) {
  const { player, part, question, frame, look } = moment;
  const { stage, show, story, editor, quiz } = player;
  const swapped = isSwapped(moment);
  const ofCone = frame.cone && !question ? richText(frame.cone.caption, look) : "";
  let caption = `${show.n} variables and ${show.m} constraints: too many to draw the region.`;
  if (swapped) caption = `<strong>The cone of normals.</strong> ${ofCone}`;
  else if (stage) {
    const secret = quiz.on && player.position < player.lastPosition;
    caption = stageCaption(stage, secret) + (stage.distorted ? "" : esc(` ${frame.caption}.`));
  }
  paint(part("caption"), editor.tool ? editor.toolbar() : `<span>${caption}</span>`);
  const key = legend(look.roles, frame.marks ?? [], frame.walked > 1, story.traits.walks_vertices);
  if (paint(part("legend"), story.patterns ? "" : key) || player.resized)
    shrinkToFit(part("legend"));
  const swap = button("swap", "Swap", { title: "Swap the two pictures (C)", pressed: swapped });
  const heading = swapped ? "The region" : "The cone of normals";
  paint(part("cone .sg-heading"), frame.cone ? heading + swap : "");
  paint(part("cone .sg-note"), swapped ? "" : ofCone);
}

function writePanels({ player, part, question, frame, look }) {
  const { story, show, quiz } = player;
  const fitted = (name, markup) =>
    (paint(part(name), markup) || player.resized) && shrinkToFit(part(name));
  const [slackness, ...prices] = frame.duality;
  const tab = player.tab === "prices" && !prices.length ? "step" : player.tab;
  player.root.dataset.tab = tab;
  player.root.classList.toggle("sg-tabular", story.traits.layouts.length > 0);
  player.root.classList.toggle("sg-wide-tables", story.traits.wide_tables);

  paint(part("title"), `<strong>${esc(fullTitle(frame))}</strong><span>${esc(story.name)}</span>`);
  const atAnEnd = frame.position === 0 || frame.position === player.lastPosition;
  const notes = atAnEnd ? each(story.notes, (note) => ` <em>${esc(note)}</em>`) : "";
  fitted(
    "words",
    `<span class="sg-unseen">${esc(fullTitle(frame))}. </span>${richText(frame.reason, look)}${notes}`,
  );

  const tabs = Object.entries(TABS).filter(([key]) => key !== "prices" || prices.length);
  paint(
    part("tabs"),
    each(tabs, ([key, name]) => button("tab", name, { value: key, pressed: key === tab })),
  );
  const tables = {
    step: () =>
      quiz.markup(look) +
      (question ? "" : tablesMarkup(frame.tables, look)) +
      BREAK +
      tablesMarkup(frame.state, look),
    problem: () => tableMarkup(show.statement, look),
    dual: () => tablesMarkup([show.statement, show.dual, slackness].filter(Boolean), look),
    prices: () => tablesMarkup(prices, look),
  };
  fitted("numbers", (tables[tab] ?? tables.step)());

  const line = ([indent, text], k) => {
    const lit = frame.lines.includes(k) ? ' aria-current="step"' : "";
    return `<li style="padding-left:${0.4 + indent * 1.1}em"${lit}>${richText(text, look)}</li>`;
  };
  fitted(
    "code",
    question?.given
      ? tablesMarkup(question.given, look)
      : `<ol>${each(story.pseudocode, line)}</ol>`,
  );
}

function drawBothPictures(moment) {
  const { player, part, question, frame, look } = moment;
  const { story, stage, camera } = player;
  const option = question && player.quiz.attempt.option;
  const [main, minor] = (
    isSwapped(moment) ? ["cone-picture", "picture"] : ["picture", "cone-picture"]
  ).map(part);
  const sheet = sheetFor(minor);
  if (frame.cone) drawCone(sheet, stage, camera, [...(option?.cone ?? []), ...frame.cone.marks]);
  else if (frame.bars) drawBars(sheet, "Multipliers y", frame.bars.multipliers, look.roles);
  else drawMeasures(sheet, [story], Math.floor(frame.position / 2));
  paint(minor, sheet.markup(frame.cone ? "The cone of normals" : "Charts of this run"));

  const marks = [...(option?.marks ?? []), ...player.editor.preview()];
  const wrong = option?.verdict === "wrong" ? option.constraint : undefined;
  drawPicture(main, player, story, frame, { roles: look.roles, marks, wrong });
}
