// Keeps the place that a student has reached in a lesson, and returns to it.
import { changeNotes, notesOn } from "./notebook.js";

const [SCROLL_PAUSE, SETTLING] = [200, 8000];

export class Place {
  /** `lesson` gives the name of the one that is open, if any.
   * @param {AbortSignal} signal */
  constructor(scroller, lesson, signal) {
    this.scroller = scroller;
    this.lesson = lesson;
    this.settling = 0;
    this.timer = 0;
    const listening = { capture: true, passive: true, signal };
    for (const type of ["wheel", "touchstart", "keydown", "pointerdown"])
      addEventListener(type, () => this.settle(), listening);
    for (const type of ["pointerdown", "pagehide"])
      addEventListener(type, () => this.keep(), listening);
    const later = () => {
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.keep(), SCROLL_PAUSE);
    };
    addEventListener("scroll", later, listening);
  }

  /** Stores how far the lesson is scrolled. */
  keep() {
    clearTimeout(this.timer);
    const [lesson, main] = [this.lesson(), this.scroller()];
    if (!lesson || this.settling || !main) return;
    const isAtEnd = main.scrollTop + 1.5 * main.clientHeight > main.scrollHeight;
    changeNotes(lesson, (page) =>
      Object.assign(page, { place: Math.round(main.scrollTop), isAtEnd }),
    );
  }

  /** Scrolls back to the stored place. One read to its end starts again if `openedAnew`. */
  resume(openedAnew) {
    clearTimeout(this.timer);
    this.settle();
    const kept = this.lesson() ? notesOn(this.lesson()) : {};
    const place = kept.isAtEnd && openedAnew ? 0 : Number(kept.place) || 0;
    // The page grows as its parts arrive, so the place is held until the student moves.
    const [until, hold] = [performance.now() + SETTLING, () => this.scroller()?.scrollTo(0, place)];
    hold();
    if (place)
      this.settling = setInterval(
        () => (performance.now() < until && this.lesson() ? hold() : this.settle()),
        100,
      );
  }

  /** Stops holding the place. */
  settle() {
    clearInterval(this.settling);
    this.settling = 0;
  }
}
