// A student's answers to lessons, and their place in each, as the browser keeps them.
import { recall, remember } from "../core/memory.js";

const NOTES_VERSION = 1;
const isRecord = (value) => Boolean(value) && typeof value === "object" && !Array.isArray(value);
const blankNotes = () => ({ version: NOTES_VERSION, last: "", lessons: {} });
// Takes the store's place where that is forbidden or full, or holds a later version's notes.
const unstored = (window.sagittaNotes ??= { notes: null });

/** Reads the notes afresh, since another tab may have written. */
function readNotes() {
  const stored = unstored.notes ?? recall("lessons");
  if (stored?.version > NOTES_VERSION) return (unstored.notes = blankNotes());
  return isRecord(stored?.lessons) ? stored : blankNotes();
}

/** Gives a lesson's notes: {answers: {key: {value, right, draft}}, place, isAtEnd}. */
export function notesOn(lesson, notes = readNotes()) {
  const page = isRecord(notes.lessons[lesson]) ? notes.lessons[lesson] : {};
  return { ...page, answers: isRecord(page.answers) ? page.answers : {} };
}

export function changeNotes(lesson, change) {
  const notes = readNotes();
  change((notes.lessons[lesson] = notesOn(lesson, notes)), notes);
  if (unstored.notes || !remember("lessons", notes)) unstored.notes = notes;
}

export function answerIn(lesson, key) {
  const { value, draft } = notesOn(lesson).answers[key] ?? {};
  const text = (kept) => (typeof kept === "string" ? kept : null);
  return { value: text(value), draft: text(draft) };
}

/** Stores an answer. One that was ever right stays so, and another try loses no tick. */
export function noteAnswer(lesson, key, value, right = false) {
  changeNotes(lesson, ({ answers }) => {
    answers[key] = { value, right: right || answers[key]?.right === true };
  });
}

export function noteDraft(lesson, key, draft) {
  changeNotes(lesson, ({ answers }) => (answers[key] = { ...answers[key], draft }));
}

/** Counts a lesson's tasks that are right. An editor has a key for each starting text. */
export function tasksDone({ name, tasks }) {
  const right = Object.entries(notesOn(name).answers).filter(([, kept]) => kept?.right === true);
  return tasks.filter((task) => right.some(([key]) => key.split("_")[0] === task)).length;
}

export const lastLesson = () => readNotes().last;
export const hasNotes = () => Object.keys(readNotes().lessons).length > 0;

export function forgetNotes() {
  unstored.notes = null;
  remember("lessons", null);
}
