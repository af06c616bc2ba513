// A student's homework as a form. It keeps what is typed, and saves it as a hand-in. It marks nothing.
// teaching/homework/files.py gives `config`.
import { faultInForm } from "../quiz/answer.js";
import { button, each, esc } from "../core/dom.js";
import { recall, remember } from "../core/memory.js";
import { richText, tableMarkup } from "../core/text.js";
import { followTheme } from "../core/theme.js";
import { basesOf, pivotWords, tableauOf } from "./worksheet-tableaux.js";

const ARROWS = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" };
const MOST_FILE_BYTES = 300000;

class Worksheet {
  constructor(root, config) {
    this.root = root;
    this.config = config;
    this.name = `homework-${config.handIn.code}`;
    this.recall();
    const words = each(config.words, (text) => `<p>${richText(text, {})}</p>`);
    root.querySelector("aside").innerHTML = tableMarkup(config.statement, {}) + words;
    this.draw();
  }

  /** Loads the stored work. `undone` has what was removed, and the answers before each file. */
  recall() {
    const { answers, undone = [], saved = "" } = recall(this.name) ?? {};
    this.answers = this.tidied(answers);
    this.undone = undone;
    this.saved = saved;
  }

  /** Gives answers in the form's own shape, whatever was stored. */
  tidied(answers) {
    const texts = (record) =>
      Object.fromEntries(Object.entries(record ?? {}).map(([key, v]) => [key, String(v)]));
    const records = ({ key }) =>
      Array.isArray(answers?.[key]) && answers[key].length ? answers[key] : [{}];
    return Object.fromEntries(
      this.config.parts.map((part) => [
        part.key,
        records(part).slice(0, this.config.mostRecords).map(texts),
      ]),
    );
  }

  /** Stores the work, and says how it stands. */
  keep(message = "") {
    const { answers, undone, saved } = this;
    const isKept = remember(this.name, { answers, undone: undone.slice(-10), saved });
    const state = !saved
      ? "When you are done, save it, and hand in the file that you get."
      : saved === JSON.stringify(answers)
        ? `Look for ${this.config.filename} among your downloads, and hand that in.`
        : "It has changed since you saved it. Save it again before you hand it in.";
    const doubts = this.root.querySelectorAll('[aria-invalid="true"]');
    const warning = doubts.length ? ` Dotted: ${doubts.length}. ${faultIn(doubts[0])}` : "";
    // On a file's address, what is stored may belong to that path alone.
    const keeping = !isKept
      ? "This browser cannot keep your work, so save often."
      : location.protocol === "file:"
        ? "Only a saved file is sure to keep your work."
        : "This browser keeps your work for now.";
    const copy = this.root.querySelector("details");
    copy.hidden = !saved;
    if (saved) copy.querySelector("textarea").value = this.handIn();
    this.root.querySelector("[role=status]").textContent =
      message || `${keeping} ${state}${warning}`;
  }

  draw(message) {
    const { activeElement } = document;
    const { part, record, field, action, value } = activeElement.dataset;
    this.root.querySelector(".sg-parts").innerHTML =
      each(
        this.config.parts,
        (one) =>
          `<section><h2>${esc(one.title)}</h2><p>${richText(one.prompt, {})}</p>${this.markupOf(one)}</section>`,
      ) +
      (this.undone.length
        ? `<p>${button("undo", `Undo: ${esc(this.undone.at(-1).what)}`)}</p>`
        : "");
    const same = field
      ? `[data-part="${part}"][data-record="${record}"][data-field="${field}"]`
      : `[data-action="${action}"][data-value="${value}"]`;
    this.root.querySelector(same)?.focus({ preventScroll: true });
    this.keep(message);
  }

  /** Gives the look that writes one record's blanks. A repeated row names its own. */
  lookFor(part, index) {
    const blank = ({ key, label, options, size, entries = 1, record = index }) => {
      const typed = this.answers[part.key][record][key] ?? "";
      const lead =
        part.repeats || part.tableaux
          ? `${part.repeats ?? part.tableaux.noun} ${record + 1}: `
          : "";
      const place = `data-part="${part.key}" data-record="${record}" data-field="${esc(key)}" aria-label="${esc(lead + label)}"`;
      const option = ([code, words]) =>
        `<option value="${esc(code)}"${code === typed ? " selected" : ""}>${esc(words)}</option>`;
      if (options.length)
        return `<select ${place}>${each([["", "…"], ...options], option)}</select>`;
      const isDoubtful = Boolean(faultInForm(typed, entries));
      const doubt =
        key === "leaves" ? "" : ` data-number="${entries}" aria-invalid="${isDoubtful}"`;
      return `<input type="text" ${place}${doubt} value="${esc(typed)}" style="--width:${size * 0.62 + 1}em" maxlength="60" autocomplete="off" spellcheck="false">`;
    };
    return { blank };
  }

  markupOf(part) {
    const records = this.answers[part.key];
    const scrolling = (table, k) =>
      `<div class="sg-scrolling">${tableMarkup(table, this.lookFor(part, k))}</div>`;
    const isFull = records.length >= this.config.mostRecords;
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
        cells: part.table.rows[0].cells.map((text) => text.map((node) => own(node, k))),
      }));
      return `${scrolling({ ...part.table, rows })}<p>${add(`Add a ${part.repeats}`)} ${remove}</p>`;
    }
    if (!part.tableaux) return scrolling(part.table, 0);
    const { tableaux: setup } = part;
    const bases = basesOf(setup, records);
    const pivots = (k) => records.slice(1, k + 1).filter(({ kind }) => kind !== "phase-2").length;
    const step = ({ before, after, phase }, k) => {
      let lead = `<b>The first ${setup.noun}</b>`;
      if (records[k].kind === "phase-2") lead = "<b>The start of phase 2</b>";
      else if (k)
        lead = `<b>Pivot ${pivots(k)}.</b> ${before ? richText(pivotWords(setup, before), this.lookFor(part, k)) : "Name the pivot above first."}`;
      return `<p class="sg-lead">${lead}</p>${after ? scrolling(tableauOf(setup, after, phase), k) : ""}`;
    };
    const { after, phase } = bases.at(-1);
    const second = setup.goals[1] && !phase ? add("Start phase 2", "phase-2", !after) : "";
    return `${each(bases, step)}<p>${add("Add a pivot", "add", !after)} ${second} ${remove}</p>`;
  }

  enter(element) {
    const { part, record, field } = element.dataset;
    this.answers[part][record][field] = element.value;
    if (element.matches("[data-number]")) element.ariaInvalid = "false";
    if (element.matches("select")) this.draw();
    else this.keep();
  }

  removeFrom(part) {
    const record = this.answers[part].pop();
    if (Object.values(record).some(Boolean))
      this.undone.push({ what: "bring back what was removed", part, record });
  }

  act(action, key) {
    const records = this.answers[key];
    if (action === "open") return this.root.querySelector("[type=file]").click();
    if (action === "save") this.save();
    else if (action === "add") records.push({});
    else if (action === "phase-2") records.push({ kind: action });
    else if (action === "undo") this.undo();
    else this.removeFrom(key);
    this.draw();
    if (["add", "phase-2"].includes(action))
      this.root.querySelector(`[data-part="${key}"][data-record="${records.length - 1}"]`)?.focus();
  }

  /** Brings a removed record back at the end, so that nothing typed since is lost. */
  undo() {
    const { part, record, answers } = this.undone.pop();
    if (part) this.answers[part].push(record);
    else this.answers = answers;
  }

  handIn() {
    const { answers, config } = this;
    return JSON.stringify({ ...config.handIn, saved: new Date().toISOString(), answers });
  }

  /** Downloads the hand-in. A page is not told whether that happened: a frame may drop it. */
  save() {
    const { answers, config } = this;
    const link = document.createElement("a");
    Object.assign(link, {
      href: URL.createObjectURL(new Blob([this.handIn()], { type: "application/json" })),
      download: config.filename,
    });
    link.click();
    this.saved = JSON.stringify(answers);
  }

  /** Takes up the work in a saved hand-in. */
  async open(file) {
    const { format, code, version } = this.config.handIn;
    const text = file.size > MOST_FILE_BYTES ? "" : await file.text();
    const found = await new Response(text).json().catch(() => null);
    if (found?.format !== format || found.version > version)
      return this.keep(`${file.name} is no hand-in that this page can open.`);
    if (found.code !== code) return this.keep(`${file.name} belongs to another worksheet.`);
    this.undone.push({ what: "go back to the work before that file", answers: this.answers });
    this.answers = this.tidied(found.answers);
    this.saved = JSON.stringify(this.answers);
    this.draw(`Opened ${file.name}.`);
  }
}

const faultIn = (box) => faultInForm(box.value, Number(box.dataset.number));

function watchWorksheet(root, worksheet) {
  root.addEventListener("input", ({ target }) => target.dataset.field && worksheet.enter(target));
  root.addEventListener("change", ({ target }) => {
    if (target.matches("[data-number]")) {
      target.ariaInvalid = String(Boolean(faultIn(target)));
      worksheet.keep();
    }
    if (target.files?.length) worksheet.open(target.files[0]).finally(() => (target.value = ""));
  });
  root.addEventListener("click", ({ target, detail }) => {
    const { action, value } = target.closest("button")?.dataset ?? {};
    if (action && detail < 2) worksheet.act(action, value);
  });
  root.addEventListener("keydown", ({ key, target }) => {
    const cell = key in ARROWS && target.matches("td input") && target.closest("td");
    if (cell)
      cell.parentElement[ARROWS[key]]?.children[cell.cellIndex]?.querySelector("input")?.focus();
  });
  // The same file is open in another tab.
  addEventListener("storage", ({ key }) => {
    if (key !== `sagitta-${worksheet.name}`) return;
    worksheet.recall();
    worksheet.draw();
  });
}

const worksheetRoot = document.getElementById("sagitta");
followTheme(worksheetRoot, document.body);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
  followTheme(worksheetRoot, document.body),
);
watchWorksheet(
  worksheetRoot,
  new Worksheet(worksheetRoot, JSON.parse(document.getElementById("sagitta-config").textContent)),
);
