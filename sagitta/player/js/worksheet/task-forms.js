// The forms of one or more tasks. They keep what is typed, and mark nothing.
// teaching/forms.py gives each of `tasks`.
import { faultInForm } from "../quiz/answer.js";
import { button, each, esc } from "../core/dom.js";
import { richText, tableMarkup } from "../core/text.js";
import { basesOf, pivotWords, tableauOf } from "./worksheet-tableaux.js";

const ARROWS = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" };
const MOST_UNDONE = 10;

export const faultIn = (box) => faultInForm(box.value, Number(box.dataset.number));

export const paragraphs = (texts) => each(texts, (text) => `<p>${richText(text, {})}</p>`);

function taskMarkup({ heading, story, statement, words }) {
  const problem = statement ? tableMarkup(statement, {}) : "";
  const told = `<div class="sg-prose sg-story">${story}</div>`;
  // With no problem to show, the story is what must stay in sight.
  return `<section class="sg-task">${heading ? `<h2>${esc(heading)}</h2>` : ""}${statement && story ? told : ""}
    <aside>${problem || (story && told)}${paragraphs(words)}</aside><div class="sg-parts"></div></section>`;
}

export class TaskForms {
  /** The wrong entries, each with its part, record, fields and reason. */
  faults = [];

  /** `onChange` is called whenever the answers may have changed. */
  constructor(root, tasks, onChange) {
    this.root = root;
    this.tasks = tasks;
    this.onChange = onChange;
    this.mostRecords = tasks[0].mostRecords;
    this.answers = this.tidied({});
    this.undone = [];
    root.innerHTML = `${each(tasks, taskMarkup)}<p class="sg-undo"></p>`;
    this.listen();
  }

  /** The answers, and in `undone` what was removed or replaced. */
  get work() {
    return { answers: this.answers, undone: this.undone.slice(-MOST_UNDONE) };
  }

  /** Takes up stored work. */
  resume(work) {
    this.answers = this.tidied(work?.answers);
    this.undone = Array.isArray(work?.undone) ? work.undone : [];
    this.draw();
  }

  /** Puts other answers in place of the present ones, which Undo brings back. */
  replace(answers, what) {
    this.undone.push({ what, answers: this.answers });
    this.answers = this.tidied(answers);
    this.faults = [];
    this.draw();
  }

  /** Gives answers in the form's own shape, whatever was stored. */
  tidied(answers) {
    const texts = (record) =>
      Object.fromEntries(Object.entries(record ?? {}).map(([key, v]) => [key, String(v)]));
    const records = ({ key }) =>
      Array.isArray(answers?.[key]) && answers[key].length ? answers[key] : [{}];
    return Object.fromEntries(
      this.tasks
        .flatMap(({ parts }) => parts)
        .map((part) => [part.key, records(part).slice(0, this.mostRecords).map(texts)]),
    );
  }

  draw() {
    const { part, record, field, action, value } = this.root.querySelector(":focus")?.dataset ?? {};
    const section = (one) =>
      `<section><h3>${esc(one.title)}</h3><p>${richText(one.prompt, {})}</p>${this.markupOf(one)}</section>`;
    for (const [k, parts] of this.root.querySelectorAll(".sg-parts").entries())
      parts.innerHTML = each(this.tasks[k].parts, section);
    const last = this.undone.at(-1);
    this.root.lastChild.innerHTML = last ? button("undo", `Undo: ${esc(last.what)}`) : "";
    const same = field
      ? `[data-part="${part}"][data-record="${record}"][data-field="${field}"]`
      : `[data-action="${action}"][data-value="${value}"]`;
    this.root.querySelector(same)?.focus({ preventScroll: true });
  }

  /** Writes the reasons for a part's wrong entries, or for those of one of its records. */
  reasons({ key }, record) {
    const own = this.faults.filter(
      (fault) => fault.part === key && (record ?? fault.record) === fault.record,
    );
    const items = [...new Set(own.map(({ reason }) => `<li>${richText(reason, {})}</li>`))];
    return items.length ? `<ul class="sg-reasons">${items.join("")}</ul>` : "";
  }

  /** Gives the look that writes one record's blanks. A repeated row names its own. */
  lookFor(part, index) {
    const blank = ({ key, label, options, size, entries = 1, record = index, lines, longest }) => {
      const typed = this.answers[part.key][record][key] ?? "";
      const lead =
        part.repeats || part.tableaux
          ? `${part.repeats ?? part.tableaux.noun} ${record + 1}: `
          : "";
      const isWrong = this.faults.some(
        (fault) => fault.part === part.key && fault.record === record && fault.fields.includes(key),
      );
      const place = `${isWrong ? "data-wrong " : ""}data-part="${part.key}" data-record="${record}" data-field="${esc(key)}" aria-label="${esc(lead + label)}"`;
      const option = ([code, words]) =>
        `<option value="${esc(code)}"${code === typed ? " selected" : ""}>${esc(words)}</option>`;
      if (options.length)
        return `<select ${place}>${each([["", "…"], ...options], option)}</select>`;
      if (lines)
        return `<textarea ${place} rows="${lines}" maxlength="${longest}" autocapitalize="off" spellcheck="false">\n${esc(typed)}</textarea>`;
      const isDoubtful = Boolean(faultInForm(typed, entries));
      const doubt =
        key === "leaves" ? "" : ` data-number="${entries}" aria-invalid="${isDoubtful}"`;
      return `<input type="text" ${place}${doubt} value="${esc(typed)}" style="--width:${size * 0.62 + 1}em" maxlength="60" autocomplete="off" spellcheck="false">`;
    };
    const withLead = (field) =>
      `<span class="sg-labelled">${richText(field.lead, {})}${blank(field)}</span> `;
    return { blank: (field) => (field.lead ? withLead(field) : blank(field)) };
  }

  markupOf(part) {
    const records = this.answers[part.key];
    const scrolling = (table, k) =>
      `<div class="sg-scrolling">${tableMarkup(table, this.lookFor(part, k))}</div>`;
    const isFull = records.length >= this.mostRecords;
    const add = (label, action = "add", disabled = false) =>
      button(action, label, { value: part.key, disabled: disabled || isFull });
    const remove = button("remove", "Remove the last", {
      value: part.key,
      disabled: records.length < 2,
    });
    if (part.repeats) {
      const own = (node, record) =>
        node[0] === "blank" ? ["blank", { ...node[1], record }] : node;
      const rows = records.map((_, k) => ({
        cells: [
          [String(k + 1)],
          ...part.table.rows[0].cells.map((text) => text.map((node) => own(node, k))),
        ],
      }));
      const head = [[part.repeats], ...part.table.head];
      return `${scrolling({ ...part.table, head, rows })}${this.reasons(part)}<p>${add(`Add a ${part.repeats}`)} ${remove}</p>`;
    }
    if (!part.tableaux) return scrolling(part.table, 0) + this.reasons(part);
    const { tableaux: setup } = part;
    const bases = basesOf(setup, records);
    const pivots = (k) => records.slice(1, k + 1).filter(({ kind }) => kind !== "phase-2").length;
    const step = ({ before, after, phase }, k) => {
      let lead = `<b>The first ${setup.noun}</b>`;
      if (records[k].kind === "phase-2") lead = "<b>The start of phase 2</b>";
      else if (k)
        lead = `<b>Pivot ${pivots(k)}.</b> ${before ? richText(pivotWords(setup, before), this.lookFor(part, k)) : "Name the pivot above first."}`;
      return `<p class="sg-lead">${lead}</p>${after ? scrolling(tableauOf(setup, after, phase), k) : ""}${this.reasons(part, k)}`;
    };
    const { after, phase } = bases.at(-1);
    const second = setup.goals[1] && !phase ? add("Start phase 2", "phase-2", !after) : "";
    return `${each(bases, step)}<p>${add("Add a pivot", "add", !after)} ${second} ${remove}</p>`;
  }

  enter(element) {
    const { part, record, field } = element.dataset;
    this.answers[part][record][field] = element.value;
    for (const fault of this.faults)
      if (fault.part === part && fault.record === Number(record))
        fault.fields = fault.fields.filter((other) => other !== field);
    element.removeAttribute("data-wrong");
    if (element.matches("[data-number]")) element.ariaInvalid = "false";
    if (element.matches("select")) this.draw();
    this.onChange();
  }

  removeFrom(part) {
    this.faults = this.faults.filter((fault) => fault.part !== part);
    const record = this.answers[part].pop();
    if (Object.values(record).some(Boolean))
      this.undone.push({ what: "bring back what was removed", part, record });
  }

  act(action, key) {
    const records = this.answers[key];
    if (action === "add") records.push({});
    else if (action === "phase-2") records.push({ kind: action });
    else if (action === "undo") this.undo();
    else this.removeFrom(key);
    this.draw();
    if (["add", "phase-2"].includes(action))
      this.root.querySelector(`[data-part="${key}"][data-record="${records.length - 1}"]`)?.focus();
    this.onChange();
  }

  /** Brings a removed record back at the end, so that nothing typed since is lost. */
  undo() {
    const { part, record, answers } = this.undone.pop();
    if (part) this.answers[part].push(record);
    else this.answers = this.tidied(answers);
  }

  listen() {
    const { root } = this;
    root.oninput = ({ target }) => target.dataset.field && this.enter(target);
    root.onchange = ({ target }) => {
      if (!target.matches("[data-number]")) return;
      target.ariaInvalid = String(Boolean(faultIn(target)));
      this.onChange();
    };
    root.onclick = ({ target, detail }) => {
      const { action, value } = target.closest("button")?.dataset ?? {};
      if (action && detail < 2) this.act(action, value);
    };
    root.onkeydown = ({ key, target }) => {
      const cell = key in ARROWS && target.matches("td input") && target.closest("td");
      if (cell)
        cell.parentElement[ARROWS[key]]?.children[cell.cellIndex]?.querySelector("input")?.focus();
    };
  }
}
