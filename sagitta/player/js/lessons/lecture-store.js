// The visitor's lecture, as the browser keeps it: views of the stepper or of Compare, in order.
import { recall, remember } from "../core/memory.js";

const LECTURE_VERSION = 1;
const MOST_SLIDES = 60; // as in teaching/lessons/lecture.py

/** Reads the lecture afresh, since another tab may have added to it.
 * It is {version, title, slides: [{page, query, heading, words, about}]}. */
export function readLecture() {
  const stored = recall("lecture");
  const isReadable = stored?.version === LECTURE_VERSION && Array.isArray(stored.slides);
  return isReadable ? stored : { version: LECTURE_VERSION, title: "A lecture", slides: [] };
}

/** Changes the stored lecture, and tells whether that could be done. */
export function changeLecture(change) {
  const lecture = readLecture();
  change(lecture);
  return !(recall("lecture")?.version > LECTURE_VERSION) && remember("lecture", lecture);
}

/** Appends a slide, and says what came of it. */
export function addSlide(slide) {
  const { slides } = readLecture();
  const isLast = slides.at(-1)?.page === slide.page && slides.at(-1).query === slide.query;
  if (new URLSearchParams(slide.query).has("too-large"))
    return "This problem is too large for a lecture.";
  if (isLast) return `This view is already slide ${slides.length} of your lecture.`;
  if (slides.length >= MOST_SLIDES) return `A lecture holds at most ${MOST_SLIDES} slides.`;
  return changeLecture((lecture) => lecture.slides.push(slide))
    ? `Added as slide ${slides.length + 1}. Your lecture is on the Lessons page.`
    : "The slide was not added: this browser does not let the page store it.";
}
