// The view of one run: picture, reason, numbers, cone, pseudocode and strip.
import { drawBars, drawMeasures, drawShadow } from "../draw/charts.js";
import { changeKey } from "../drag/changed-scene.js";
import { button, each, esc, paint, shrinkToFit } from "./dom.js";
import { layoutOf, roomNeeded } from "./layouts.js";
import { distortion, legend, showKey } from "../draw/legend.js";
import { pointMarks, pointToolbar } from "../drag/level.js";
import { offeredTabs, writeNumbers, writeTabs } from "./numbers-panel.js";
import { arrangePanels } from "./panels.js";
import { drawGap } from "../integer/gap.js";
import { opensSubrun } from "../subruns/subrun.js";
import { drawProducts } from "../interior/products.js";
import { showTree } from "../integer/tree.js";
import { Picture } from "../draw/picture.js";
import { showChart, showCone, showFrame, showScene } from "../draw/pictures.js";
import { SLIDER_LAYOUT } from "../drag/slider.js";
import { startMarks, startToolbar } from "./starts.js";
import { drawStrip } from "./strip.js";
import { withTerms } from "./terms.js";
import { fullTitle, richText, tableMarkup, tablesMarkup } from "./text.js";
import { drawValuePlot } from "../drag/value-plot.js";

export const SINGLE_LAYOUT = `
  <section class="sg-left">
    <div class="sg-caption"></div>${SLIDER_LAYOUT}<div class="sg-picture"></div><div class="sg-legend"></div>
  </section>
  <div class="sg-strip" title="Click to go to a step."></div>
  <section class="sg-problem" tabindex="0"></section>
  <section class="sg-reason"><div class="sg-title"></div><div class="sg-words" tabindex="0" aria-live="polite" aria-atomic="true"></div><div class="sg-onwards"></div></section>
  <section class="sg-middle"><div class="sg-tabs"></div><div class="sg-plot" hidden></div><div class="sg-numbers" tabindex="0"></div></section>
  <section class="sg-right">
    <div class="sg-cone"><div class="sg-heading"></div><div class="sg-cone-picture"></div><p class="sg-note"></p></div>
    <div class="sg-code" tabindex="0"></div><div class="sg-given" tabindex="0"></div>
  </section>`;

const [LIVE_STRETCHES, HAND_AT_REST] = [12, 100];
const SHADOW = "Up: the objective. Across: the loss in d, the sum of the first nonbasic variables.";
const FEW_ROWS = 5; // of a question's data, which leave room for the cone

/** @param {Player} player */
export function drawSingle(player) {
  const { root, story, quiz } = player;
  const question = quiz.question();
  const frame = (question && player.frame.afresh) || player.frame;
  // While a question is open, the colours must not answer it.
  let roles = question ? frame.roles.replace(/[ov]/g, "i") : frame.roles;
  // A colour that the picture's key does not explain is not used in the text either.
  if (frame.voices?.includes("t") === false) roles = roles.replaceAll("t", "i");
  if (question?.entering) {
    roles = `${roles.slice(0, question.entering - 1)}e${roles.slice(question.entering)}`;
  }
  const part = (name) => root.querySelector(`.sg-${name}`);
  const { sliding, whatIf } = player;
  const varies = sliding === whatIf;
  const tabs = offeredTabs(player, frame, question);
  const tab = tabs.includes(player.tab) ? player.tab : "step";
  const shown = arrangePanels(player, tab, question?.given?.length > 0);
  const moment = {
    player,
    tabs,
    tab,
    shown,
    part,
    question,
    frame,
    sliding,
    varies,
    look: { ...player.look, roles, terms: story.terms },
  };
  if (varies) whatIf.ask();
  const hasTree = Boolean(frame.tree && tab === "step" && (player.stage || !shown.has("left")));
  part("plot").hidden = !(hasTree || (varies && whatIf.hasPicture));
  part("plot").classList.toggle("sg-tree", hasTree);
  part("hand").hidden = !sliding;
  part("hand-track").hidden = !sliding?.slider;
  sliding?.show(part("hand"), player.look.decimals);
  // Text first: the pictures get the room that it leaves.
  writeCaptions(moment);
  writeIntroduction(moment);
  const changed = writePanels(moment);
  writeTabs(moment);
  const isHurried = root.matches("[data-hurried]");
  const isShort = varies && whatIf.curve?.stretches?.length <= LIVE_STRETCHES;
  const numbers = () => shown.has("middle") && (!isHurried || isShort) && writeNumbers(moment);
  const canWait = beginsAMotion(moment);
  if (!canWait) numbers();
  if (!isHurried) for (const panel of changed) shrinkToFit(panel);
  drawBothPictures(moment);
  if (hasTree && shown.has("middle")) drawTreeIn(part("plot"), moment);
  const strip = () => shown.has("strip") && !player.editor.live && drawUnderneath(moment);
  oneAFrame(player, canWait ? [numbers, strip] : []);
  if (!canWait) strip();
}

/** Tells whether this drawing sets the picture moving, with nothing to answer or to slide. */
function beginsAMotion({ player, part, shown, frame, sliding }) {
  if (part("numbers").querySelector(":focus")) return false;
  const isPlain = !player.resized && !player.quiz.on && !sliding && !frame.tree && !frame.points;
  const picture = Picture.of(part("picture"));
  return isPlain && shown.has("left") && picture.wouldMove(player.config.subject, player.position);
}

/** Does each piece of work in a frame of its own, since all of a beat's would make one late.
 * @param {Player} player @param {(() => unknown)[]} pieces */
function oneAFrame(player, pieces) {
  cancelAnimationFrame(player.later);
  if (!pieces.length) return;
  player.later = requestAnimationFrame(() => {
    pieces[0]();
    oneAFrame(player, pieces.slice(1));
  });
}

/** Draws the chart under the picture: the basis over time, or the gap. */
function drawUnderneath(moment) {
  const { player, part, frame } = moment;
  const { story, show, quiz } = player;
  if (story.products) return drawProductsIn(part("strip"), moment);
  if (story.gap)
    return showChart(part("strip"), "The best bound and the best point, by step", (sheet) =>
      drawGap(sheet, story, frame.position / 2, quiz.on),
    );
  const size = story.measures.size[Math.floor(frame.position / 2)];
  const holds = story.strip.sized ? ` It now holds ${size} of ${show.n}.` : "";
  showChart(part("strip"), `${story.strip.title}.${holds}`, (sheet) =>
    drawStrip(sheet, story, show.n, frame.position, quiz.on),
  );
}

const drawTreeIn = (element, { player, frame }) =>
  showTree(element, player, frame.tree, (node) => opensSubrun(player, node));

const drawProductsIn = (element, { player, frame }) =>
  showChart(element, "The gap, and each slack times its multiplier, by step", (sheet) =>
    drawProducts(sheet, player.story, frame.position / 2),
  );

const isSwapped = ({ player, frame }) =>
  Boolean(
    player.swapped &&
    !player.story.shadow &&
    frame.cone &&
    !player.editor.tool &&
    !player.choosesStart &&
    !player.sliding,
  );

function writeCaptions(moment) {
  const { player, part, question, frame, look } = moment;
  const { show, editor } = player;
  const swapped = isSwapped(moment);
  const { shadow } = player.story;
  const ofCone = frame.cone && !question ? richText(frame.cone.caption, look) : "";
  let caption = moment.varies ? "" : esc(show.undrawn ?? "");
  if (swapped) caption = `<strong>The cone of normals.</strong> ${ofCone}`;
  const tools = editor.tool
    ? editor.toolbar()
    : player.choosesStart
      ? startToolbar(player)
      : pointToolbar(player);
  paint(part("caption"), tools || (caption && `<span>${caption}</span>`));
  const swap = button("swap", "Swap", { title: "Swap the two pictures (C)", pressed: swapped });
  const heading = swapped ? "The region" : "The cone of normals";
  const title = frame.cone ? `<span>${withTerms(heading, player.story)}</span>${swap}` : "";
  paint(part("cone .sg-heading"), shadow ? "<span>The region's shadow</span>" : title);
  paint(part("cone .sg-note"), shadow ? SHADOW : swapped ? "" : ofCone);
}

/** Notes whether the hand is moving something, so that measuring can wait until it rests.
 * @param {Player} player */
function hurry(player, varies) {
  const slides = varies && player.root.dataset.tab === "what-if";
  const isDragged = Boolean(player.editor.gesture?.model);
  const isHurried = !player.resized && (isDragged || slides);
  clearTimeout(player.restTimer);
  if (isHurried && !isDragged)
    player.restTimer = setTimeout(
      () => Object.assign(player, { resized: true }).redraw(),
      HAND_AT_REST,
    );
  player.root.toggleAttribute("data-hurried", isHurried);
}

/** Writes the reason and the pseudocode, and gives the panels that have changed. */
function writePanels(moment) {
  const { player, part, question, frame, varies, look, tab, shown } = moment;
  const { story } = player;
  hurry(player, varies);
  const changed = []; // measured once all are written, since each measure lays the page out
  const fitted = (name, markup) =>
    (paint(part(name), markup) || player.resized) && changed.push(part(name));
  player.root.dataset.tab = tab;
  player.root.classList.toggle("sg-tabular", story.layouts.length > 0);
  const { isBroad } = roomNeeded(story, layoutOf(story, look));
  player.root.classList.toggle("sg-broad-tables", isBroad);
  player.root.classList.toggle("sg-rowwise", player.rowsInTurn > 0);

  const title = varies || player.editor.live ? "What if?" : fullTitle(frame);
  paint(
    part("title"),
    `<strong>${withTerms(title[0].toUpperCase() + title.slice(1), story)}</strong><span>${withTerms(story.name, story)}</span>`,
  );
  fitted("words", `<span class="sg-unseen">${esc(title)}. </span>${reasonMarkup(moment, tab)}`);

  const line = ([indent, text]) =>
    `<li style="padding-left:${0.4 + indent * 1.1}em">${richText(text, {})}</li>`;
  const given = question?.given ?? [];
  player.root.classList.toggle("sg-gives", given.length > 0);
  player.root.classList.toggle(
    "sg-gives-much",
    given.some(({ rows }) => rows.length > FEW_ROWS),
  );
  paint(part("given"), tablesMarkup(given, look));
  if (shown.has("right")) fitted("code", `<ol>${each(story.pseudocode, line)}</ol>`);
  for (const [k, item] of part("code").querySelectorAll("li").entries())
    item.ariaCurrent = frame.lines.includes(k) ? "step" : null;
  return changed;
}

function reasonMarkup({ player, frame, sliding, varies, look }, tab) {
  const { editor, story, lastPosition } = player;
  if (editor.live) return esc(editor.words(look.decimals));
  if (varies) return sliding.words(look);
  if (tab === "prices")
    return `${richText(frame.prices.headline, look)} ${player.offersWhatIf ? "Click a row to move its number." : ""}`;
  const atAnEnd = frame.position === 0 || frame.position === lastPosition;
  const notes = atAnEnd ? each(story.notes, (note) => ` <em>${esc(note)}</em>`) : "";
  const status = sliding?.status ? ` <strong>${sliding.status}</strong>` : "";
  const reason = richText((player.introduces && frame.plain) || frame.reason, look);
  const preface = frame.position ? "" : richText(player.config.preface ?? [], look);
  return `${preface && `<strong>${preface}</strong> `}${reason}${notes}${status}`;
}

/** Writes the first level's problem beside its picture, with one button to go on by. */
function writeIntroduction({ player, part, look }) {
  const { show, position, lastPosition, introduces } = player;
  const tale = show.tale ? `<p>${esc(show.tale)}</p>` : "";
  const statement = () => tableMarkup({ ...show.statement, title: [] }, look);
  const problem = introduces ? `<strong>${esc(show.title)}</strong>${tale}${statement()}` : "";
  if (paint(part("problem"), problem) || player.resized) shrinkToFit(part("problem"));
  const onwards =
    position === lastPosition
      ? button("level", "Show the numbers", { value: "2" })
      : button("next", position ? "Next step →" : "Solve it step by step →", { value: "onwards" });
  paint(part("onwards"), introduces ? onwards : "");
}

/** Draws the region and the cone, or the charts that stand for them. */
function drawBothPictures(moment) {
  const { player, part, frame, look } = moment;
  const { story, stage, quiz } = player;
  const option = quiz.option;
  const [main, minor] = (
    isSwapped(moment) ? ["cone-picture", "picture"] : ["picture", "cone-picture"]
  ).map(part);
  const writeKey = (key) => showKey(player, key);
  const changing = moment.varies ? player.whatIf : player.editor.live && player.editor;
  const isDrawn = changing && (!moment.varies || changing.hasPicture);
  for (const element of [main, part("plot")]) element.classList.remove("sg-plotted");
  if (moment.varies && changing.isReady) {
    const plot = isDrawn ? part("plot") : main;
    plot.classList.add("sg-plotted");
    showChart(plot, `The ${changing.curve.best} against ${changing.curve.axis}`, (sheet) =>
      drawValuePlot(sheet, changing, look.decimals),
    );
    if (!isDrawn) return writeKey("");
  }
  if (isDrawn) {
    const drawn = showScene(
      main,
      player,
      changing.scene(stage, look.decimals),
      "The region, as changed",
    );
    return writeKey(legend(player.show, [{ key: changeKey(stage) }], [drawn]) + distortion(stage));
  }
  const hasCone =
    minor.matches(".sg-picture") || (moment.shown.has("right") && !player.hidden.has("cone"));
  if (hasCone && story.shadow)
    showChart(minor, SHADOW, (sheet) =>
      drawShadow(sheet, story.shadow, Math.floor(frame.position / 2)),
    );
  else if (hasCone && frame.cone)
    showCone(minor, player, [...(option?.cone ?? []), ...frame.cone.marks]);
  else if (hasCone)
    showChart(minor, "Charts of this run", (sheet) =>
      frame.bars
        ? drawBars(sheet, `Multipliers ${story.symbols.y}`, frame.bars.multipliers, look.roles)
        : drawMeasures(sheet, [story], Math.floor(frame.position / 2)),
    );

  if (!moment.shown.has("left")) return;
  if (frame.tree && !stage) return drawTreeIn(main, moment) && writeKey("");
  if (story.products && !stage) return drawProductsIn(main, moment) && writeKey("");
  const slid = (frame.level || moment.sliding?.isMoved) && moment.sliding;
  const own = slid
    ? { ...frame, marks: slid.marks(frame, stage, look.decimals), close: undefined }
    : frame;
  const marks = [
    ...(moment.question?.marks ?? []),
    ...(option?.marks ?? []),
    ...startMarks(player),
    ...pointMarks(player),
  ];
  const wrong = option?.verdict === "wrong" ? option.constraint : undefined;
  // Where the verdict is still a secret, so is the shape of the region.
  const words = frame.position || quiz.on || player.show.graphical ? frame.caption : stage?.shape;
  const remark = player.config.start?.plain || player.camera.isMoved ? "" : words;
  const drawn = showFrame(main, player, story, own, {
    roles: look.roles,
    marks,
    wrong,
    remark,
    isSecret: Boolean(moment.question),
  });
  writeKey(legend(player.show, [story], [drawn]) + distortion(stage));
}
