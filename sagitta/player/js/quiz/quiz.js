// Your turn: the student makes each choice before it is shown. The questions come with the story.
import { judgeOnScreen } from "./marker.js";
import { button, each, esc } from "../core/dom.js";
import { asQuantity, exactly, fromFloat } from "../core/fractions.js";
import { gridFeedback, markGrid } from "./grid.js";
import { richText, tableMarkup } from "../core/text.js";
import { bookmark } from "../core/views.js";

const LEADS = {
  right: "✓ Right.",
  tied: "✓ Right: it is a tie.",
  legal: "Legal, but not the rule's choice.",
  wrong: "✗ No.",
};
const GO_ON = '<p class="sg-said">Press › or → for the next question.</p>';
const KEPT_ELSEWHERE =
  '<p class="sg-note">What you typed in another book or layout comes back with it.</p>';
const NUMBER_FAULTS = {
  close: "is close, but not exact: give a fraction.",
  wrong: "is not right.",
  unreadable: "is not a number that can be read. Write it like -3/2 or 1.5.",
};

/** `legal` counts the picks that were not the rule's. `slips` are the cells that have been counted. */
const freshAttempt = () => ({
  ...{ wrong: 0, legal: 0, hints: 0, choice: -1 },
  ...{ typed: {}, faults: {}, carried: {}, slips: [] },
});

/** @param {Answer} answer */
const exactValue = ({ value }) => (typeof value === "string" ? exactly(value) : fromFloat(value));

export class Quiz {
  /** @param {Player} player */
  constructor(player) {
    this.player = player;
    this.on = false;
    this.depth = "choices"; // or "numbers", or "tableau"
    this.restart();
  }

  restart() {
    this.began = null; // the position from which questions must be answered
    this.log = []; // one entry for each question settled, in order
    this.attempts = {}; // at those still open, so that a look elsewhere loses nothing
  }

  /** What `resume` takes, as plain data. */
  get kept() {
    const { log, began, attempts } = this;
    return { log, began, attempts };
  }

  get attemptKey() {
    const { frame, config } = this.player;
    const index = (frame.afresh ?? frame).questions?.indexOf(this.question());
    return [frame.position, index, config.manualChoices].join(" ");
  }

  get attempt() {
    return (this.attempts[this.attemptKey] ??= freshAttempt());
  }

  /** The key of each box of the open question. A cell keeps its key from one book to another. */
  get boxes() {
    const { blanks = [], grid } = this.question();
    return grid?.cells.map(({ key }) => key) ?? blanks.map((_, k) => k);
  }

  get faults() {
    return this.boxes.map((key) => this.attempt.faults[key] ?? "");
  }

  get option() {
    return this.question()?.options?.[this.attempt.choice];
  }

  /** Gives the question that is open at a frame, if any.
   * @param {Frame} [frame] */
  question(frame = this.player.frame) {
    if (!this.on || !frame) return null;
    const all = (frame.afresh ?? frame).questions ?? [];
    const next =
      (this.log.findLast(({ position }) => position === frame.position)?.index ?? -1) + 1;
    const isAsked = (each) =>
      (this.depth !== "choices" || !each.blanks || each.always) &&
      (this.depth === "tableau" || !each.grid);
    return all.find((question, index) => index >= next && isAsked(question)) ?? null;
  }

  /** Gives the furthest position that the student may see. */
  frontier() {
    const open = this.player.story.frames.find(
      (frame) => frame.position >= this.began && this.question(frame),
    );
    return open?.position ?? Infinity;
  }

  begin() {
    this.on = true;
    this.restart();
    // A choice that is on the screen has been given away, so go back to before it.
    const { position, lastPosition } = this.player;
    this.began = position === lastPosition ? 0 : position - (position % 2);
    this.player.go(this.began);
    this.player.redraw(true);
  }

  /** Turns the questions on at a depth. What has been answered or typed stays, `stored` included. */
  enter(depth, stored) {
    const { player } = this;
    if (this.began === null && !stored) return Object.assign(this, { depth }).begin();
    this.resume(this.began === null ? stored : this.kept);
    // The open question waits, unless the student has since watched on past it, or gone further back.
    const { position, lastPosition } = player;
    const open = Math.min(this.frontier(), lastPosition);
    const waits = position === lastPosition || (this.began <= position && position <= open);
    Object.assign(this, { depth, began: waits ? open : position - (position % 2) });
    player.go(this.began);
    player.redraw(true);
  }

  resume({ log, began, attempts }) {
    Object.assign(this, { on: true, log, began, attempts });
  }

  /** Answers with the option that names this constraint. */
  pick(constraint) {
    const index = this.question()?.options?.findIndex((option) => option.constraint === constraint);
    if (index >= 0) this.choose(index);
  }

  /** Answers by a digit, which names a constraint where the options are constraints. */
  digit(number) {
    const options = this.question()?.options ?? [];
    if (options[0]?.label[0][0] === "c") this.pick(number);
    else if (options[number - 1]) this.choose(number - 1);
  }

  /** Answers with an option, by its place. */
  choose(index) {
    if (this.attempt.settled) return;
    const option = this.question().options[index];
    this.attempt.choice = index;
    this.attempt.wrong += option.verdict === "wrong";
    this.attempt.legal += option.verdict === "legal";
    this.attempt.settled = option.verdict === "right" || option.verdict === "tied";
    this.player.redraw(true);
  }

  /** Keeps what is typed in a box, and clears its mark. Nothing is redrawn, so the caret stays. */
  type(input) {
    const key = this.boxes[input.dataset.blank];
    this.attempt.typed[key] = input.value;
    bookmark(this.player);
    if (!this.question()?.grid) return;
    this.attempt.faults[key] = "";
    input.dataset.mark = "";
  }

  /** Marks the typed numbers. */
  check() {
    const { blanks, grid } = this.question();
    const { attempt, boxes } = this;
    const typed = boxes.map((key) => attempt.typed[key] ?? "");
    // Where the numbers on the screen are rounded, an answer may be too.
    const leniently = (fault) => (fault === "close" && this.player.look.decimals ? "right" : fault);
    const faults = (
      grid
        ? markGrid(grid, typed, attempt.carried)
        : blanks.map(({ answer }, k) => judgeOnScreen(typed[k], answer))
    ).map(leniently);
    for (const [k, key] of boxes.entries()) {
      attempt.faults[key] = faults[k];
      if (faults[k] === "follows") attempt.carried[key] = typed[k];
      if (!grid || faults[k] !== "wrong" || attempt.slips.includes(key)) continue;
      attempt.slips.push(key);
      attempt.wrong += 1;
    }
    if (!grid) attempt.wrong += faults.includes("wrong");
    attempt.checked = typed;
    attempt.checks = (attempt.checks ?? 0) + 1; // so that the same marks are painted again
    attempt.settled = faults.every((fault) => fault === "right");
    this.player.redraw(true);
  }

  hint() {
    const question = this.question();
    if (!question) return;
    this.attempt.hints = Math.min(this.attempt.hints + 1, question.hints.length);
    this.player.redraw(true);
  }

  /** Closes the open question. `how` is "answered", "followed" (a legal choice) or "shown". */
  proceed(how = "answered") {
    const { player, attempt } = this;
    const question = this.question();
    if (!question || player.waiting || (how === "answered" && !attempt.settled)) return;
    const { manualChoices = [] } = player.config;
    const index = (player.frame.afresh ?? player.frame).questions.indexOf(question);
    const byHand = how !== "shown" && player.config.live ? this.option?.manualChoice : null;
    const { wrong, legal, hints } = attempt;
    // Undo opens the question afresh, but what it has cost so far stays.
    this.attempts[this.attemptKey] = { ...freshAttempt(), wrong, legal, hints };
    this.log.push({
      position: player.position,
      index,
      topic: question.topic,
      wrong,
      legal,
      hints,
      how,
      manualChoices,
    });
    if (byHand) {
      const earlier = manualChoices.filter(
        ([event, stage]) => event < byHand[0] || (event === byHand[0] && stage < byHand[1]),
      );
      player.send(
        {
          manualChoices: question.options.some(
            (o) => o.verdict === "right" && o.manualChoice === byHand,
          )
            ? earlier
            : [...earlier, byHand],
        },
        () => this.moveOn(),
        () => this.log.pop(),
      );
    } else {
      this.moveOn();
    }
  }

  /** Steps on, unless this frame has another question. */
  moveOn() {
    if (!this.question()) this.player.stepBy(1);
    this.player.redraw(true);
  }

  undo() {
    const entry = this.log.pop();
    if (!entry) return;
    this.began = Math.min(this.began, entry.position);
    const back = () => this.player.go(entry.position);
    if (String(entry.manualChoices) === String(this.player.config.manualChoices ?? [])) back();
    else this.player.send({ manualChoices: entry.manualChoices }, back, () => this.log.push(entry));
    this.player.redraw(true);
  }

  /** Writes the open question, or at the end the summary.
   * @param {Look} look */
  markup(look) {
    const question = this.question();
    const undo = button("undo-answer", "Undo", {
      title: "Take back the last answer (U)",
      disabled: !this.log.length,
    });
    if (!question && this.player.position === this.player.lastPosition) return this.summary(undo);
    if (!question) return this.on ? GO_ON : "";
    const {
      option,
      attempt: { settled, hints },
    } = this;
    const kind = ["options", "blanks", "grid"].find((each) => question[each]);
    const answers = this[kind](question, look);
    const hint =
      hints && !settled
        ? `<p class="sg-hint">Hint ${hints} of ${question.hints.length}: ${richText(question.hints[hints - 1], look)}</p>`
        : "";
    let actions =
      button("hint", "Hint", {
        title: "The next hint (H)",
        disabled: hints === question.hints.length,
      }) + button("show-me", "Skip");
    if (!question.options) actions = button("check", "Check") + actions;
    if (option?.verdict === "legal" && this.player.config.live)
      actions = button("follow", "Follow it anyway") + actions;
    if (settled) actions = button("proceed", "Continue →");
    return `<div class="sg-question">${this.skipped(look)}<p class="sg-prompt">${richText(question.prompt, look)}</p>${answers}
      <div role="status">${this.feedback(question, look)}${hint}</div><div class="sg-actions">${actions}${undo}</div></div>`;
  }

  /** Tells the answer to the question just skipped, if the next one is about the same step.
   * @param {Look} look */
  skipped(look) {
    const { frame, position } = this.player;
    const entry = this.log.at(-1);
    if (entry?.how !== "shown" || entry.position !== position) return "";
    const { options, blanks } = (frame.afresh ?? frame).questions[entry.index];
    const filled = ({ label, answer }) => [
      ...label,
      " ",
      ["m", asQuantity(exactValue(answer))],
      ". ",
    ];
    const answer =
      options?.find(({ verdict }) => verdict === "right")?.why ?? blanks?.flatMap(filled);
    if (!answer) return "";
    return `<p class="sg-skipped sg-note">Skipped: ${richText(answer, look)}</p>`;
  }

  /** Writes a question's answers as buttons.
   * @param {Question} question @param {Look} look */
  options(question, look) {
    const byNumber = question.options[0].label[0][0] === "c";
    const answer = (option, k) => {
      const key = byNumber || k > 8 ? "" : `<kbd>${k + 1}</kbd> `;
      return button("answer", key + richText(option.label, { ...look, terms: null }), {
        value: k,
        pressed: k === this.attempt.choice,
      });
    };
    return `<div class="sg-options">${each(question.options, answer)}</div>`;
  }

  /** Writes a question's boxes for numbers.
   * @param {Question} question @param {Look} look */
  blanks(question, look) {
    const field = ({ label }, k) =>
      `<label class="sg-blank"><span>${richText(label, { ...look, terms: null })}</span>${this.input(k)}</label>`;
    return `<div class="sg-options">${each(question.blanks, field)}</div>`;
  }

  /** Writes a question's tableau to fill in.
   * @param {Question} question @param {Look} look */
  grid({ grid }, look) {
    const blank = (k) => {
      const { row, key } = grid.cells[k];
      const mark = this.attempt.faults[key] ?? "";
      const place = grid.cells.slice(0, k).filter((cell) => cell.row === row).length;
      const label = `Row ${row + 1}, number ${place + 1}${mark && `: ${mark}`}`;
      return `<span class="sg-blank">${this.input(k, `data-mark="${mark}" aria-label="${label}"`)}</span>`;
    };
    const isElsewhere = ([key, text]) => text && !grid.cells.some((cell) => cell.key === key);
    const note = Object.entries(this.attempt.typed).some(isElsewhere) ? KEPT_ELSEWHERE : "";
    return `${note}<div class="sg-fill${Object.keys(grid.huge).length ? " sg-with-m" : ""}" data-checks="${this.attempt.checks}">${tableMarkup(grid.table, { ...look, blank })}</div>`;
  }

  input(k, more = "") {
    const value = esc(this.attempt.typed[this.boxes[k]] ?? "");
    return `<input type="text" autocomplete="off" data-blank="${k}" value="${value}" ${more}>`;
  }

  /** @param {Question} question @param {Look} look */
  feedback(question, look) {
    const {
      option,
      faults,
      attempt: { settled, checked },
    } = this;
    if (option) {
      const offline = option.verdict === "tied" && option.manualChoice && !this.player.config.live;
      const more = offline ? " The run goes on with the rule's own pick." : "";
      return `<p class="sg-feedback sg-${option.verdict}-answer"><strong>${LEADS[option.verdict]}</strong> ${richText(option.why, look)}${more}</p>`;
    }
    if (settled)
      return `<p class="sg-feedback sg-right-answer"><strong>${LEADS.right}</strong></p>`;
    if (question.grid) return `<p class="sg-feedback sg-wrong-answer">${gridFeedback(faults)}</p>`;
    const k = faults.findIndex((fault) => fault && fault !== "right");
    if (k < 0) return "";
    const given = `${richText(question.blanks[k].label, look)} “${esc(checked[k] ?? "")}”`;
    return `<p class="sg-feedback sg-wrong-answer"><strong>✗</strong> ${given} ${NUMBER_FAULTS[faults[k]]}</p>`;
  }

  summary(undo) {
    if (!this.log.length) return "";
    const clean = this.log.filter(
      ({ wrong, legal, hints, how }) => !wrong && !legal && !hints && how !== "shown",
    );
    const total = (key) => this.log.reduce((sum, entry) => sum + (entry[key] ?? 0), 0);
    const others = total("legal") ? ` Legal, but not the rule's: ${total("legal")}.` : "";
    const hard = [
      ...new Set(this.log.filter((entry) => !clean.includes(entry)).map(({ topic }) => topic)),
    ];
    const { iterations, traits } = this.player.story;
    const { manualChoices = [], ruleIterations } = this.player.config;
    const verdict =
      iterations < ruleIterations
        ? "You beat the rule!"
        : iterations > ruleIterations
          ? "The rule wins."
          : "A draw.";
    const race = manualChoices.length
      ? `<p>Your path took ${iterations} ${esc(traits.unit)}s, and the rule's own takes ${Number(ruleIterations)}. ${verdict}</p>`
      : "";
    return `<div class="sg-question sg-summary"><p class="sg-prompt">Summary: ${clean.length} of ${this.log.length} right at once</p>
      <p>Wrong answers: ${total("wrong")}.${others} Hints: ${total("hints")}.${hard.length ? ` Worth another look: ${esc(hard.join(", "))}.` : ""}</p>
      ${race}<div class="sg-actions">${button("again", "Try again")}${undo}</div></div>`;
  }
}
