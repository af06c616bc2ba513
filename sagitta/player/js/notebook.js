// Keeps a student's answers to lessons, and their place on the page. app/notebook.py is the other side.
// One instance of this component follows the page, and one more each answer.
import { recall, remember } from "./memory.js";

const VERSION = 1;
const [SCROLL_PAUSE, SETTLING] = [200, 8000];
const notebook = (window.sagittaNotebook ??= { written: new Map(), page: null, told: "" });

function read() {
  const stored = recall("lessons");
  return stored?.lessons ? stored : { version: VERSION, last: "", lessons: {} };
}

/** All that the server has a use for. */
const answersIn = ({ last, lessons }) =>
  JSON.stringify([last, Object.entries(lessons).map(([name, page]) => [name, page?.answers])]);

/**
 * Reads afresh, since another tab may have written. A later version's notes are left alone.
 * Says whether the change was stored.
 */
function write(lesson, change) {
  const stored = read();
  if (stored.version !== VERSION) return false;
  const wasTold = notebook.told === answersIn(stored);
  stored.lessons[lesson] = { answers: {}, ...stored.lessons[lesson] };
  change(stored.lessons[lesson], stored);
  const isStored = remember("lessons", stored);
  if (isStored && wasTold) notebook.told = answersIn(stored);
  return isStored;
}

const scroller = () => document.querySelector('[data-testid="stMain"]');
const openLesson = () => notebook.root?.isConnected && notebook.page.lesson;

function keepPlace() {
  clearTimeout(notebook.timer);
  const [lesson, main] = [openLesson(), scroller()];
  if (!lesson || notebook.settling || !main) return;
  const isAtEnd = main.scrollTop + 1.5 * main.clientHeight > main.scrollHeight;
  write(lesson, (page) => Object.assign(page, { place: Math.round(main.scrollTop), isAtEnd }));
}

/** The page grows as its parts arrive, so the place is held until the student moves. */
function goTo(place) {
  clearInterval(notebook.settling);
  const [until, hold] = [performance.now() + SETTLING, () => scroller()?.scrollTo(0, place)];
  hold();
  notebook.settling =
    place &&
    setInterval(() => (performance.now() < until && openLesson() ? hold() : settle()), 100);
}

function settle() {
  clearInterval(notebook.settling);
  notebook.settling = 0;
}

function keepDraft({ target }) {
  const key = target
    .closest('[class*="st-key-answer-"]')
    ?.className.match(/st-key-answer-\w+-(\w+)/)?.[1];
  if (key && openLesson() && target.matches("[type=text], textarea"))
    notebook.hasDraft = write(
      openLesson(),
      ({ answers }) => (answers[key] = { ...answers[key], draft: target.value }),
    );
}

function watchLessons() {
  for (const type of ["wheel", "touchstart", "keydown", "pointerdown"])
    addEventListener(type, settle, { capture: true, passive: true });
  for (const type of ["pointerdown", "pagehide"]) addEventListener(type, keepPlace, true);
  const later = () => {
    clearTimeout(notebook.timer);
    notebook.timer = setTimeout(keepPlace, SCROLL_PAUSE);
  };
  addEventListener("scroll", later, true);
  addEventListener("input", keepDraft, true);
}

function followPage(root, page, tell) {
  const before = notebook.page;
  if (!before) watchLessons();
  const hasTurned = before?.view !== page.view || !notebook.root.isConnected;
  Object.assign(notebook, { root, page });
  if (page.forgotten && !notebook.written.has(page.forgotten)) {
    notebook.written.set(page.forgotten, remember("lessons", null));
  }
  const stored = read();
  const isNew = before?.session !== page.session || notebook.told !== answersIn(stored);
  notebook.told = answersIn(stored);
  // Drafts wait until the page turns, since the server's reply would wipe what is being typed.
  if (
    (isNew && (before || Object.keys(stored.lessons).length)) ||
    (hasTurned && notebook.hasDraft)
  ) {
    const written = [...notebook.written.keys()].filter((stamp) => notebook.written.get(stamp));
    notebook.hasDraft = false;
    tell({ ...stored, last: page.lesson || stored.last, written });
  }
  if (!hasTurned) return;
  clearTimeout(notebook.timer);
  const { place = 0, isAtEnd } = stored.lessons[page.lesson] ?? {};
  goTo(isAtEnd && before ? 0 : Number(place)); // one that was read to its end starts again
  if (page.lesson) write(page.lesson, (_, all) => (all.last = page.lesson));
}

export default function mount({ parentElement, data, setTriggerValue }) {
  const { page, lesson, key, answer } = data;
  if (page)
    return followPage(parentElement, page, (stored) =>
      setTimeout(() => setTriggerValue("stored", stored)),
    );
  if (!answer.stamp || notebook.written.has(answer.stamp)) return;
  const isStored = write(
    lesson,
    ({ answers }) =>
      (answers[key] = { value: answer.value, right: answer.right || answers[key]?.right === true }),
  );
  notebook.written.set(answer.stamp, isStored);
}
