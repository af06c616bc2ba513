// The page on which a lecture's slides are worded and ordered, presented and saved.
import { each, esc, message, paint, saveFile } from "../core/dom.js";
import { changeLecture, readLecture } from "./lecture-store.js";
import { goTo } from "./lesson-lists.js";

const HOW_TO_ADD =
  "On the Stepper or Compare page, go to the step that you want to show, and choose <strong>Share</strong>, then <strong>Add to lecture</strong>.";

const press = (does, label, more = "") =>
  `<button type="button" data-does="${does}" ${more}>${label}</button>`;

function slideMarkup({ heading, words, about }, k, slides) {
  const of = (what, isOff = false) =>
    `aria-label="${what} slide ${k + 1}"${isOff ? " disabled" : ""}`;
  return `<li data-slide="${k}">
    <input type="text" name="heading" maxlength="200" aria-label="Heading of slide ${k + 1}" value="${esc(heading)}">
    <textarea name="words" rows="2" maxlength="2000" aria-label="Words of slide ${k + 1}" placeholder="Words to show with it, if any. Maths goes between $ signs.">${esc(words)}</textarea>
    <div class="sg-buttons"><span class="sg-quiet">${esc(about)}</span>${press("open", "Open", of("Open"))}${press("up", "↑", of("Move up", k === 0))}${press("down", "↓", of("Move down", k === slides.length - 1))}${press("remove", "Remove", of("Remove"))}</div></li>`;
}

export class LecturePage {
  removed = []; // each with its place, for Undo

  /** `host` is that of the Lessons page, and `present` shows a lesson's view as slides. */
  constructor(root, host, present) {
    this.root = root;
    this.host = host;
    this.present = present;
    root.oninput = ({ target }) => this.typed(target);
    root.onclick = ({ target }) => target.dataset.does && this.act(target);
    this.draw();
  }

  draw() {
    const { title, slides } = readLecture();
    const undo = this.removed.length ? press("undo", "Undo the removal") : "";
    const actions =
      press("present", "Present", 'class="sg-strong"') +
      press("lesson", "Save as a lesson file") +
      press("page", "Save as one offline page");
    this.root.innerHTML = `<header>${goTo("", "← All lessons")}</header><h1>Your lecture</h1>
      <p>${HOW_TO_ADD} This browser keeps the slides.</p>
      ${slides.length ? `<label>Title<input type="text" name="title" maxlength="200" value="${esc(title)}"></label>` : ""}
      <div class="sg-buttons">${slides.length ? actions : ""}${undo}</div>
      <div class="sg-told" aria-live="polite"></div><ol>${each(slides, slideMarkup)}</ol>`;
  }

  tell(kind, words) {
    paint(this.root.querySelector(".sg-told"), words && message(kind, esc(words)));
  }

  typed(field) {
    const k = field.closest("[data-slide]")?.dataset.slide;
    const isKept = changeLecture((lecture) =>
      Object.assign((k ? lecture.slides[k] : lecture) ?? {}, { [field.name]: field.value }),
    );
    if (!isKept) this.tell("error", "This browser does not let the page store that.");
  }

  act(button) {
    const { does } = button.dataset;
    const k = Number(button.closest("[data-slide]")?.dataset.slide);
    if (["present", "lesson", "page"].includes(does)) return this.make(does);
    if (does === "open") {
      const { page, query } = readLecture().slides[k];
      return this.host.move({ page, keys: Object.fromEntries(new URLSearchParams(query)) });
    }
    const to = k + (does === "up" ? -1 : 1);
    changeLecture(({ slides }) => {
      if (does === "remove") this.removed.push([k, ...slides.splice(k, 1)]);
      else if (does === "undo") slides.splice(this.removed.at(-1)[0], 0, this.removed.pop()[1]);
      else slides.splice(to, 0, ...slides.splice(k, 1));
    });
    this.draw();
    this.root
      .querySelector(`[data-slide="${to}"] [data-does="${does}"]:not([data-does="remove"])`)
      ?.focus();
  }

  /** Has Python make the lecture into a lesson, and presents or saves that. */
  async make(wants) {
    const ticket = (this.ticket = {});
    this.tell("note", "Putting the lecture together…");
    const request = { lesson: "lecture", line: "lecture", lecture: readLecture(), wants };
    const { view, file, error } = await this.host.ask(request, "");
    if (ticket !== this.ticket || !this.root.isConnected) return;
    this.tell("error", error ?? "");
    if (view) this.present(view);
    if (file) saveFile(file.name, new Blob([file.text]));
  }
}
