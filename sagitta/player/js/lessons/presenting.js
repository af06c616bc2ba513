// A lesson as slides: a clicker's two keys go through its text, its questions and every step.
import { paint } from "../core/dom.js";

const WAYS = { ArrowRight: 1, PageDown: 1, ArrowLeft: -1, PageUp: -1 };
// In letters: how much text fills a slide, and how much can stand above a player.
const [FULL_SLIDE, LEAD] = [620, 260];
const [PARAGRAPH, FIGURE] = [40, 300];

/** Estimates the room that a piece of text takes, in letters. */
const roomOf = (part) =>
  part.textContent.length +
  PARAGRAPH * (1 + part.querySelectorAll("li, tr, mtr").length) +
  FIGURE * part.querySelectorAll("img").length;

/** Cuts a lesson into slides: {parts: the elements to show; block: what steps within it}. */
function slidesOf(title, blocks) {
  const slides = [{ parts: [title], room: Infinity, block: null }];
  for (const block of blocks) {
    if (block.kind !== "text") {
      if (slides.at(-1).room > LEAD) slides.push({ parts: [], room: 0, block: null });
      Object.assign(slides.at(-1), { block, room: Infinity }).parts.push(block.element);
      continue;
    }
    for (const part of block.prose.children) {
      const { room, parts } = slides.at(-1);
      const followsHeading = parts.at(-1).matches("h2, h3");
      if (!followsHeading && (part.matches("h2") || room + roomOf(part) > FULL_SLIDE))
        slides.push({ parts: [], room: 0, block: null });
      slides.at(-1).parts.push(block.element, part);
      slides.at(-1).room += roomOf(part);
    }
  }
  return slides;
}

export class Presentation {
  index = 0;
  listening = new AbortController();

  /** Begins at the title, which is the first child of `root`. `onEnd` is called when it stops. */
  constructor(root, blocks, onEnd) {
    this.root = root;
    this.blocks = blocks;
    this.onEnd = onEnd;
    this.bar = root.appendChild(document.createElement("nav"));
    this.bar.className = "sg-slide-bar";
    this.bar.ariaLabel = "Slides";
    this.bar.innerHTML = `<button type="button" value="-1" aria-label="Back">‹</button><span></span><button type="button" value="1" aria-label="On">›</button><button type="button" value="0" aria-label="Stop presenting">×</button>`;
    this.bar.onclick = ({ target: { value } }) =>
      value && (Number(value) ? this.step(Number(value)) : this.end());
    const { signal } = this.listening;
    // Before the players, which listen on the document.
    addEventListener("keydown", (event) => this.onKey(event), { signal, capture: true });
    root.addEventListener("fullscreenchange", () => document.fullscreenElement || this.end(), {
      signal,
    });
    root.classList.add("sg-slides");
    root.requestFullscreen?.().catch(() => {}); // where it is refused, the class fills the window
    for (const block of blocks) block.rewind();
    this.turnTo(0);
  }

  /** The slides, afresh, since a choice changes the text that follows it. */
  get slides() {
    return slidesOf(this.root.firstElementChild, this.blocks);
  }

  onKey(event) {
    const { key, target, altKey, ctrlKey, metaKey } = event;
    const isTyping = key.startsWith("Arrow") && target.matches("textarea, input[type=text]");
    if (altKey || ctrlKey || metaKey || isTyping || !this.root.isConnected) return;
    if (key === "Escape") this.end();
    else if (key in WAYS) this.step(WAYS[key]);
    else return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  /** Goes one press on or back: within the slide while it has more, and then to the next. */
  step(way) {
    const { root, slides, index } = this;
    const { block } = slides[Math.min(index, slides.length - 1)];
    if (way > 0 ? block?.forwards() : block?.backwards()) return;
    const hiddenBelow = root.scrollHeight - root.clientHeight - root.scrollTop;
    if ((way > 0 ? hiddenBelow : root.scrollTop) > 4)
      root.scrollTop += 0.8 * way * root.clientHeight;
    else if (slides[index + way]) this.turnTo(index + way);
  }

  turnTo(index) {
    const { root, slides } = this;
    this.index = index;
    for (const element of root.querySelectorAll(".sg-on")) element.classList.remove("sg-on");
    for (const part of slides[index].parts) part.classList.add("sg-on");
    paint(this.bar.querySelector("span"), `${index + 1} / ${slides.length}`);
    root.scrollTop = 0;
    // So that a player on this slide has its own keys too.
    slides[index].block?.player?.root.focus({ preventScroll: true });
  }

  end() {
    if (this.listening.signal.aborted) return;
    this.listening.abort();
    const shown = this.root.querySelector(".sg-on");
    for (const element of this.root.querySelectorAll(".sg-on")) element.classList.remove("sg-on");
    this.root.classList.remove("sg-slides");
    this.bar.remove();
    if (document.fullscreenElement) document.exitFullscreen();
    shown?.scrollIntoView({ block: "center" });
    this.onEnd();
  }
}
