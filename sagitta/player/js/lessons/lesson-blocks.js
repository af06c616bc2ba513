// The blocks of a lesson. Each draws what teaching/lessons/shown.py gives, and notes its answer.
import { each, esc, message, paint } from "../core/dom.js";
import { markTyped } from "./lesson-marking.js";
import { answerIn, noteAnswer, noteDraft } from "./notebook.js";
import { Player } from "../core/player.js";
import { withoutRepeats } from "../core/request.js";
import { followTheme } from "../core/theme.js";
import { Practice } from "../worksheet/practice.js";

const LONGEST_TYPED = 2000;
const TONES = { right: "right", wrong: "wrong", close: "warning", unreadable: "error" };

const radio = (group, value, label) =>
  `<label><input type="radio" name="${group}" value="${esc(value)}"><span>${label}</span></label>`;

class Block {
  /** `lesson` has `name`, `picks`, `ask(block, more)`, `pick()` and `move(where)`. */
  constructor(lesson, { kind, key, line, depends, content }) {
    this.lesson = lesson;
    this.kind = kind;
    this.key = key;
    this.line = line;
    this.depends = depends;
    this.element = document.createElement("div");
    this.element.className = `sg-block sg-${kind}-block`;
    this.element.innerHTML = '<div class="sg-prose"></div>';
    this.prose = this.element.firstChild;
    this.shownFor = this.depends.map(() => 0).join("-");
    this.show(content);
  }

  /** The number of the option that is picked in each choice that it depends on. */
  get combination() {
    return this.depends.map((name) => this.lesson.picks[name].place).join("-");
  }

  get answer() {
    return answerIn(this.lesson.name, this.key);
  }

  /** Stores the student's answer. */
  note(value, right) {
    noteAnswer(this.lesson.name, this.key, value, right);
  }

  find(selector) {
    return this.element.querySelector(selector);
  }

  /** Asks for the block's content again, and shows the latest reply. */
  async refresh(more = {}) {
    const ticket = (this.ticket = {});
    this.shownFor = this.combination;
    this.isLoading = true;
    const content = await this.lesson.ask(this, more);
    this.isLoading = false;
    if (ticket === this.ticket) this.show(content);
    return content;
  }

  /** Refreshes the block if a choice that it depends on has changed. */
  follow() {
    if (this.combination !== this.shownFor) this.refresh();
  }

  show(content) {
    this.content = content;
    if (content.error) paint(this.prose, message("error", esc(content.error)));
    else if (paint(this.prose, this.markup(content))) this.restore();
    else this.judge();
  }

  markup(content) {
    return content.html;
  }

  /** Puts the stored answer into new markup, and listens for another. */
  restore() {}

  /** Shows the verdict on the stored answer. */
  judge() {}

  /** On a slide: takes a press of the clicker, and tells whether it had a use for it. */
  forwards() {
    return false;
  }

  backwards() {
    return false;
  }

  /** Goes back to how it is first shown on a slide. */
  rewind() {}

  dispose() {}
}

/** On a slide, a question shows its answer at the first press. That earns no tick. */
class Question extends Block {
  forwards() {
    return !this.isRevealed && this.reveal(true);
  }

  backwards() {
    return Boolean(this.isRevealed) && this.reveal(false);
  }

  rewind() {
    this.reveal(false);
  }

  reveal(on) {
    this.isRevealed = on;
    if (!this.content.error) paint(this.find(".sg-told"), this.revealed(on));
    return true;
  }

  /** Gives the words that tell the answer, or with `on` false takes them back. */
  revealed(on) {
    return on ? message("note", this.content.shown) : "";
  }
}

class Terms extends Block {
  rewind() {
    this.find("details")?.setAttribute("open", "");
  }

  markup({ terms }) {
    return `<details><summary>The terms of this lesson</summary>${each(terms, (term) => `<p>${term}</p>`)}</details>`;
  }
}

class Choose extends Block {
  markup({ label, options }) {
    return `<fieldset><legend>${label}</legend>${each(options, (option) => radio(this.key, ...option))}</fieldset>`;
  }

  restore() {
    const radios = [...this.element.querySelectorAll("input")];
    const take = (input) => {
      input.checked = true;
      this.lesson.picks[this.content.name] = { value: input.value, place: radios.indexOf(input) };
    };
    take(radios.find(({ value }) => value === this.answer.value) ?? radios[0]);
    this.element.onchange = ({ target }) => {
      take(target);
      this.note(target.value);
      this.lesson.pick();
    };
  }
}

class Options extends Question {
  revealed(on) {
    const { options } = this.content;
    for (const [k, label] of this.element.querySelectorAll("label").entries())
      label.classList.toggle("sg-revealed", on && options[k].right);
    return on ? each(options, ({ right, html }) => (right ? message("right", html) : "")) : "";
  }

  markup({ prompt, options }) {
    const radios = each(options, ({ label }, k) => radio(this.key, k, label));
    return `${prompt}<div role="radiogroup" aria-label="Your answer">${radios}</div><div class="sg-told" aria-live="polite"></div>`;
  }

  restore() {
    for (const input of this.element.querySelectorAll("input"))
      input.checked = input.value === this.answer.value;
    this.element.onchange = ({ target }) => {
      this.note(target.value, this.content.options[target.value].right);
      this.judge();
    };
    this.judge();
  }

  judge() {
    const option = this.content.options[this.find(":checked")?.value];
    paint(
      this.find(".sg-told"),
      option ? message(option.right ? "right" : "wrong", option.html) : "",
    );
  }
}

class NumberQuestion extends Question {
  markup({ prompt, isVector, answer }) {
    const example = isVector ? `${answer.length} numbers, with commas` : "a number, such as -2/3";
    const field = `<input type="text" aria-label="Your answer" placeholder="${example}" maxlength="${LONGEST_TYPED}" autocomplete="off" autocapitalize="off" spellcheck="false">`;
    return `${prompt}<form>${field}<button>Check</button></form><div class="sg-told" aria-live="polite"></div>`;
  }

  restore() {
    const [input, { value, draft }] = [this.find("input"), this.answer];
    input.value = draft ?? value ?? "";
    input.oninput = () => noteDraft(this.lesson.name, this.key, input.value);
    this.find("form").onsubmit = (event) => {
      event.preventDefault();
      this.note(input.value, this.tell(input.value) === "right");
    };
    this.judge();
  }

  judge() {
    const { value } = this.answer;
    if (value && value === this.find("input").value) this.tell(value);
  }

  /** Marks a typed answer, shows the feedback, and gives the verdict. */
  tell(text) {
    const [verdict, words] = markTyped(text, this.content);
    const [told, said] = [this.find(".sg-told"), message(TONES[verdict], words)];
    const offers = verdict === "wrong" || verdict === "close";
    paint(told, said + (offers ? '<button type="button">Show the answer</button>' : ""));
    told.onclick = ({ target }) =>
      target.matches("button") && paint(told, said + message("note", this.content.shown));
    return verdict;
  }
}

class Playing extends Block {
  markup() {
    return "";
  }

  follow() {
    if (!this.ticket || this.combination !== this.shownFor) this.refresh();
  }

  show(content) {
    if (content.error && this.player) return this.refuse(content.error);
    super.show(content);
    if (!this.frame) this.frame = this.framed();
    this.frame.hidden = Boolean(content.error || content.refusal) && !this.player?.waiting;
    this.refuse(content.refusal);
    if (!content.player) return;
    const root = this.find(".sg-stage").firstChild;
    if (!this.player) this.player = new Player(root);
    this.player.host ??= withoutRepeats((event) => this.refresh({ event }));
    this.frame.classList.toggle("sg-picture-alone", content.isPicture);
    followTheme(root, this.element);
    this.player.load(content.player);
    const onward = this.frame.lastChild;
    onward.hidden = !this.lesson.move;
    onward.textContent =
      content.opens.page === "compare" ? "Open on the Compare page" : "Open in the stepper";
    onward.onclick = () => this.lesson.move(content.opens);
  }

  /** The position at which the lesson opens the player. */
  get opensAt() {
    const { config, positions, lastPosition } = this.player;
    const wanted = config.start.tab === "what-if" ? lastPosition : config.start.position;
    return positions.findLast((position) => position <= wanted) ?? positions[0];
  }

  forwards() {
    const { player } = this;
    if (!player?.show) return this.isLoading || Boolean(player);
    const { quiz, position, lastPosition, rowsLeft } = player;
    player.play(false);
    if (quiz.question()) quiz.proceed(quiz.attempt.settled ? "answered" : "shown");
    else if (position < lastPosition || (rowsLeft && player.rowsInTurn)) player.forwards();
    else return false;
    return true;
  }

  backwards() {
    if (!this.player?.show || this.player.position <= this.opensAt) return false;
    this.player.play(false);
    this.player.backwards();
    this.player.redraw();
    return true;
  }

  rewind() {
    if (this.player?.show) this.player.go(this.opensAt);
  }

  framed() {
    this.element.insertAdjacentHTML(
      "beforeend",
      '<div class="sg-prose sg-refusal"></div><div class="sg-framed"><div class="sg-stage"><div></div></div><button type="button" class="sg-link"></button></div>',
    );
    return this.find(".sg-framed");
  }

  refuse(words) {
    paint(this.find(".sg-refusal"), words ? message("error", esc(words)) : "");
    if (words) this.player?.giveUp();
  }

  dispose() {
    this.player?.dispose();
  }
}

class ProblemToChange extends Playing {
  markup({ solution, variant }) {
    const press = (name, label) => `<button type="button" name="${name}">${label}</button>`;
    const buttons =
      press("solve", "Solve") +
      press("again", "Start again") +
      (solution ? press("show", "Show a solution") : "");
    return `<label data-variant="${variant}">The problem: change it, then press Solve<textarea maxlength="${LONGEST_TYPED}" autocapitalize="off" spellcheck="false"></textarea></label><div class="sg-buttons">${buttons}</div><div class="sg-told" aria-live="polite"></div>`;
  }

  restore() {
    const { original, variant } = this.content;
    this.key = `${this.key.split("_")[0]}_${variant}`;
    const [area, { value, draft }] = [this.find("textarea"), this.answer];
    this.put(draft ?? value ?? original);
    area.oninput = () => {
      this.put(area.value);
      noteDraft(this.lesson.name, this.key, area.value);
    };
    area.onkeydown = ({ key, ctrlKey, metaKey }) =>
      key === "Enter" && (ctrlKey || metaKey) && this.solve(area.value, true);
    this.find(".sg-buttons").onclick = ({ target: { name } }) => {
      const text = { solve: area.value, again: original, show: this.content.solution }[name];
      if (text !== undefined) this.solve(text, name === "solve");
    };
    this.judge();
  }

  /** The student's text for a request, or nothing while it is the lesson's own. */
  get typed() {
    const { value } = this.answer;
    return value === null || value === this.content.original ? {} : { typed: value };
  }

  put(text) {
    const area = this.find("textarea");
    if (area.value !== text) area.value = text;
    area.rows = Math.min(text.split("\n").length, 40);
  }

  /** Solves a text. A solution that is only shown earns no tick. */
  async solve(text, isOwn) {
    const { key } = this;
    this.put(text);
    this.note(text);
    paint(this.find(".sg-told"), message("note", "Solving…"));
    const { verdict } = await this.refresh();
    if (isOwn && verdict?.done && this.answer.value === text) {
      const { draft } = this.answer;
      noteAnswer(this.lesson.name, key, text, true);
      if (draft !== null) noteDraft(this.lesson.name, key, draft);
    }
  }

  /** Asks again. Under other choices it starts from another text, which has its own answer. */
  async refresh(more) {
    if (this.combination === this.shownFor) return super.refresh({ ...more, ...this.typed });
    const content = await super.refresh();
    return "typed" in this.typed ? this.refresh() : content;
  }

  show(content) {
    if (!content.error || !this.find("textarea")) return super.show(content);
    paint(this.find(".sg-told"), "");
    this.refuse(content.error);
  }

  judge() {
    const { done, html } = this.content.verdict ?? {};
    paint(this.find(".sg-told"), html ? message(done ? "right" : "warning", html) : "");
  }
}

class TaskToWork extends Block {
  markup() {
    return "";
  }

  restore() {
    const { lesson, key, content, answer } = this;
    const root = this.element.appendChild(document.createElement("div"));
    const host = {
      stored: JSON.parse(answer.draft ?? answer.value ?? "null"),
      keep: (work) => noteDraft(lesson.name, key, JSON.stringify(work)),
      check: (typed) => lesson.ask(this, { typed }),
      passed: () => this.note(JSON.stringify(practice.forms.work), true),
    };
    const practice = new Practice(root, content.form, host, content.hint);
  }
}

const BLOCKS = {
  task: TaskToWork,
  text: Block,
  terms: Terms,
  choose: Choose,
  options: Options,
  number: NumberQuestion,
  player: Playing,
  editor: ProblemToChange,
};

export const blockFor = (lesson, described) => new BLOCKS[described.kind](lesson, described);
