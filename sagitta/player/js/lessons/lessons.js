// The Lessons page, in the app and on the site. app/lessons/lesson_views.py makes what it shows.
import { each, esc, message } from "../core/dom.js";
import { LecturePage } from "./lecture.js";
import { blockFor } from "./lesson-blocks.js";
import { contentsMarkup, glossaryMarkup, goTo, narrowGlossary } from "./lesson-lists.js";
import { Place } from "./lesson-place.js";
import { changeNotes, forgetNotes } from "./notebook.js";
import { Presentation } from "./presenting.js";
import { followTheme } from "../core/theme.js";

function lessonMarkup({ title, label, goal, opens, mistakes, before, after, answers }) {
  const slips = each(mistakes, (words) => message("error", esc(words)));
  const lead = opens
    ? (slips &&
        `<details><summary>For the teacher: this lesson has slips</summary>${slips}</details>`) +
      message("note", `<strong>Goal.</strong> ${goal}`)
    : message("warning", "This lesson cannot be shown until its mistakes are mended.") + slips;
  const onward = each(after, (next) => goTo(next.name, `Next: ${next.title} →`, "sg-strong"));
  const present = opens ? '<button type="button" data-present>Present</button>' : "";
  if (answers)
    return `<div class="sg-prose"><header>${present}</header><h1>${title}</h1></div><div></div>`;
  return `<div class="sg-prose">
    <header>${goTo("", "← All lessons")}${goTo("glossary", "Glossary")}<span class="sg-quiet">${esc(label)}</span>${present}</header>
    <h1>${title}</h1>${lead}</div>
    <div class="sg-prose sg-foot">${each(before, (last) => goTo(last.name, `← Previous: ${last.title}`, ""))}${onward || goTo("", "All lessons", "sg-strong")}</div>`;
}

const MARKUP = {
  contents: contentsMarkup,
  glossary: glossaryMarkup,
  lesson: lessonMarkup,
  lecture: () => '<div class="sg-prose sg-lecture"></div>',
};

export class Lessons {
  /**
   * host: {ask(request, combination): a promise of what app/lessons/service.py answers; move({lesson} or
   * {page, keys}); scroller(): the element that scrolls}
   */
  constructor(root, host) {
    this.root = root;
    this.host = host;
    this.blocks = [];
    this.listening = new AbortController();
    root.className = "sg-typeset sg-lessons";
    const open = () =>
      root.isConnected && this.view?.kind === "lesson" && !this.view.answers && this.view.name;
    this.place = new Place(host.scroller, open, this.listening.signal);
    new MutationObserver(() => this.showImages()).observe(root, { childList: true, subtree: true });
    root.onclick = (event) => this.clicked(event);
    root.oninput = ({ target }) => target.type === "search" && narrowGlossary(root, target.value);
  }

  /** Gives the lesson's own images their data, wherever they have just been written. */
  showImages() {
    for (const image of this.root.querySelectorAll("img[data-image]:not([src])")) {
      const { images = {} } = this.view ?? {};
      if (Object.hasOwn(images, image.dataset.image)) image.src = images[image.dataset.image];
    }
  }

  clicked({ target, detail }) {
    const lesson = target.closest("[data-lesson]")?.dataset.lesson;
    if (target.closest(".sg-tracks, .sg-foot")) this.chosen = lesson;
    // A second click would land on whatever has taken the button's place.
    if (lesson !== undefined && detail < 2) this.host.move({ lesson });
    if (target.matches("[data-present]")) this.present();
    if (!target.matches("[data-forget]")) return;
    forgetNotes();
    this.root.innerHTML = contentsMarkup(this.view);
  }

  /** Shows the lesson as slides, and calls `onEnd` once that stops. */
  present(onEnd = () => {}) {
    this.presentation = new Presentation(this.root, this.blocks, onEnd);
  }

  /** Presents another lesson, which holds all that it needs, over this page. */
  presentApart(view) {
    const root = this.root.parentElement.appendChild(document.createElement("div"));
    this.apart = standingAlone(root, view);
    this.apart.present(() => {
      this.apart.dispose();
      root.remove();
    });
  }

  show(view) {
    if (view.id !== this.view?.id) this.turnTo(view);
    for (const element of [this.root, ...this.root.querySelectorAll(".sg-player, .sg-practice")])
      followTheme(element, this.root.parentElement);
  }

  /** Replaces the page by another lesson or list. */
  turnTo(view) {
    this.close();
    this.view = view;
    this.root.innerHTML = MARKUP[view.kind](view);
    const { name, edition, blocks = [] } = view;
    const lesson = {
      name,
      picks: {},
      move: this.host.move,
      pick: () => this.blocks.forEach((block) => block.follow()),
      ask: ({ line, depends, combination }, more) => {
        const picks = Object.fromEntries(depends.map((one) => [one, lesson.picks[one].value]));
        return this.host.ask({ lesson: name, edition, line, picks, ...more }, combination);
      },
    };
    this.blocks = blocks.map((described) => blockFor(lesson, described));
    this.root.lastChild.before(...this.blocks.map(({ element }) => element));
    if (view.kind === "lecture")
      new LecturePage(this.root.firstChild, this.host, (lecture) => this.presentApart(lecture));
    if (view.kind === "lesson" && !view.answers)
      changeNotes(name, (_, notes) => (notes.last = name));
    this.place.resume(this.chosen === name);
    this.chosen = null;
    lesson.pick();
  }

  /** Stops all that the page is doing. */
  close() {
    for (const presenter of [this, this.apart]) presenter?.presentation?.end();
    for (const block of this.blocks) block.dispose();
  }

  dispose() {
    this.close();
    this.view = null;
    this.place.settle();
    this.listening.abort();
  }
}

/** Shows a lesson whose view holds the `answers` to all that its blocks ask. */
export function standingAlone(root, view) {
  const needsPython = { error: "This needs the Sagitta app or its site." };
  const lessons = new Lessons(root, {
    ask: async ({ line, typed }, combination) =>
      (typed === undefined && view.answers[`${line}:${combination}`]) || needsPython,
    scroller: () => null,
  });
  lessons.show(view);
  return lessons;
}
