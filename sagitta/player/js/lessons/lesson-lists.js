// The contents of the course, with the student's progress, and the glossary.
import { each, esc, message } from "../core/dom.js";
import { readLecture } from "./lecture-store.js";
import { hasNotes, lastLesson, tasksDone } from "./notebook.js";

/** Writes a button that opens a lesson. */
export const goTo = (name, label, look = "sg-link") =>
  `<button type="button" class="${look}" data-lesson="${esc(name)}">${label}</button>`;

const isDone = (lesson) => lesson.tasks.length > 0 && tasksDone(lesson) === lesson.tasks.length;

/** Picks the last lesson that was opened, or once that is done, the next that is not. */
function toGoOnWith(tracks) {
  const isLast = ({ name }) => name === lastLesson();
  const { lessons = [] } = tracks.find((track) => track.lessons.some(isLast)) ?? {};
  return [...lessons.slice(lessons.findIndex(isLast)), ...lessons].find((one) => !isDone(one));
}

function listed(lesson) {
  const [{ name, number, title, goal, picture, tasks }, done] = [lesson, tasksDone(lesson)];
  const state = isDone(lesson)
    ? ' <small class="sg-done">✓ done</small>'
    : done
      ? ` <small>${done} of ${tasks.length}</small>`
      : "";
  return `<li><div class="sg-thumbnail" data-lesson="${esc(name)}">${picture}</div><div>${goTo(name, `${esc(number)}. ${title}${state}`, "sg-listed")}<p>${goal}</p></div></li>`;
}

function trackMarkup({ title, about, isOwn, lessons }) {
  const list = lessons.length
    ? `<ul>${each(lessons, listed)}</ul>`
    : message("warning", "The teacher's folder holds no lesson (.md) files.");
  return `<section${isOwn ? ' class="sg-own"' : ""}><h2>${esc(title)}</h2><p>${esc(about)}</p>${list}</section>`;
}

export function contentsMarkup({ name, tracks }) {
  const [next, slides] = [toGoOnWith(tracks), readLecture().slides.length];
  const forget =
    '<details><summary>Forget my answers</summary><button type="button" data-forget>Yes, in every lesson</button></details>';
  return `<div class="sg-prose sg-contents">
    <header><h1>Lessons</h1>${next ? goTo(next.name, `Continue: ${next.title} →`, "sg-strong") : ""}${goTo("glossary", "Glossary")}${goTo("lecture", `Your lecture${slides ? ` (${slides})` : ""}`)}</header>
    ${name ? message("warning", `There is no lesson called “${esc(name.slice(0, 60))}”. Pick one below.`) : ""}
    <div class="sg-tracks">${each(tracks, trackMarkup)}</div>
    <p class="sg-quiet">A lesson takes about ten minutes, with a pencil. This browser keeps your answers and your place.</p>
    ${hasNotes() ? forget : ""}</div>`;
}

export function glossaryMarkup({ terms, lessons }) {
  const back = lessons.includes(lastLesson()) ? goTo(lastLesson(), "Back to your lesson") : "";
  const line = ([html, where]) => `<p data-term><span>${html}</span> <em>(${esc(where)})</em></p>`;
  return `<div class="sg-prose">
    <header>${goTo("", "← All lessons")}${back}</header><h1>Glossary</h1>
    <label>Find a term<input type="search"></label>
    ${each(terms, line)}<p data-none hidden>No term matches.</p></div>`;
}

/** Hides the terms that do not match a search. */
export function narrowGlossary(root, typed) {
  const wanted = typed.trim().toLowerCase();
  for (const line of root.querySelectorAll("[data-term]"))
    line.hidden = !line.firstChild.textContent.toLowerCase().includes(wanted);
  root.querySelector("[data-none]").hidden = Boolean(
    root.querySelector("[data-term]:not([hidden])"),
  );
}
