// A task to practise on: its form, with Check, hints and the answer. teaching/forms.py marks it.
import { button, each, esc, message, paint } from "../core/dom.js";
import { recall, remember } from "../core/memory.js";
import { richText } from "../core/text.js";
import { paragraphs, TaskForms } from "./task-forms.js";

const PRACTICE_VERSION = 1;
const MOST_KEPT = 40; // exercises

export class Practice {
  hintsShown = 0;

  /** host: {stored: the work so far; keep(work); check(answers): a promise of the reply; passed()} */
  constructor(root, config, host, ownHint = "") {
    this.config = config;
    this.host = host;
    this.hints = [...(ownHint ? [ownHint] : []), ...config.hints.map((text) => paragraphs([text]))];
    root.className = "sg-typeset sg-forms sg-practice";
    const buttons = {
      check: "Check",
      hint: "Hint",
      answer: "Show the answer",
      clear: "Start again",
    };
    root.innerHTML = `<div></div><footer><div class="sg-buttons">${each(Object.entries(buttons), ([action, label]) => button(action, label))}</div>
      <div class="sg-verdict" aria-live="polite"></div><div class="sg-help" aria-live="polite"></div></footer>`;
    this.footer = root.lastChild;
    this.forms = new TaskForms(root.firstChild, [config], () => host.keep(this.forms.work));
    this.forms.resume(host.stored);
    // Under the form, and so beside the problem.
    root.querySelector(".sg-task").append(this.footer);
    this.footer.onclick = (event) => {
      const { action } = event.target.closest("button")?.dataset ?? {};
      event.stopPropagation();
      if (action) this[action]();
    };
    root.addEventListener("keydown", ({ key, target, ctrlKey, metaKey }) => {
      if (key === "Enter" && target.matches(ctrlKey || metaKey ? "textarea" : "input"))
        this.check();
    });
  }

  tell(markup) {
    paint(this.footer.querySelector(".sg-verdict"), markup);
  }

  async check() {
    const [ticket, typed] = [(this.ticket = {}), JSON.stringify(this.forms.answers)];
    this.tell(message("note", "Checking…"));
    const reply = await this.host.check(JSON.parse(typed));
    if (ticket !== this.ticket) return;
    if (typed !== JSON.stringify(this.forms.answers)) return this.check();
    if (reply.error) return this.tell(message("error", esc(reply.error)));
    this.forms.faults = reply.faults;
    this.forms.draw();
    this.tell(verdictMarkup(reply));
    const first = this.forms.root.querySelector(".sg-reasons, .sg-verdict > *");
    first.scrollIntoView({ block: "nearest" });
    if (reply.isRight && !this.wasShown) this.host.passed?.();
  }

  hint() {
    this.hintsShown = Math.min(this.hintsShown + 1, this.hints.length);
    this.showHelp();
  }

  answer() {
    this.showsKey = !this.showsKey;
    this.wasShown = true;
    this.showHelp();
  }

  clear() {
    this.forms.replace({}, "go back to the work before");
    this.host.keep(this.forms.work);
    Object.assign(this, { hintsShown: 0, showsKey: false, ticket: null });
    this.tell("");
    this.showHelp();
  }

  showHelp() {
    const hints = each(this.hints.slice(0, this.hintsShown), (hint) => message("note", hint));
    const key = this.showsKey ? message("note", paragraphs(this.config.key)) : "";
    paint(this.footer.querySelector(".sg-help"), hints + key);
    this.footer.querySelector("[data-action=hint]").disabled =
      this.hintsShown === this.hints.length;
    this.footer.querySelector("[data-action=answer]").textContent =
      `${this.showsKey ? "Hide" : "Show"} the answer`;
  }
}

function verdictMarkup({ isRight, faults, notes, toDo, picture }) {
  const told = each(
    notes,
    ({ step, words }) => `<p><strong>${esc(step)}.</strong> ${richText(words, {})}</p>`,
  );
  if (isRight) return message("right", `<p><strong>Right.</strong> That is all of it.</p>${told}`);
  const marked = faults.length
    ? "<p><strong>Not yet.</strong> What is wrong is marked above, with the reason.</p>"
    : "";
  const next = toDo ? `<p>Still to do: ${esc(toDo[0].toLowerCase() + toDo.slice(1))}.</p>` : "";
  const figure =
    picture &&
    `<figure role="img" aria-label="Your model's region, with the plan">${picture}</figure>`;
  return message(marked || told ? "wrong" : "note", marked + told + next) + figure;
}

/** Makes a host whose work stays in the browser, for the exercises that were used last. */
export function keptAs(name, check) {
  const read = () => {
    const stored = recall("practice");
    return stored?.version === PRACTICE_VERSION ? stored.exercises : {};
  };
  function keep(work) {
    const others = Object.entries(read()).filter(([other]) => other !== `of-${name}`);
    const exercises = Object.fromEntries([...others.slice(1 - MOST_KEPT), [`of-${name}`, work]]);
    remember("practice", { version: PRACTICE_VERSION, exercises });
  }
  return { stored: read()[`of-${name}`], keep, check };
}
