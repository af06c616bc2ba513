// The player: where it is in a show, and when to draw. See story/schema.py for the data.
import { watchActions } from "./actions.js";
import { Camera } from "../draw/camera.js";
import { comparisonLayout, drawComparison } from "./comparison.js";
import { CONTROLS_LAYOUT, drawControls } from "./controls.js";
import { clamp, unpack } from "./dom.js";
import { Editor } from "../drag/editor.js";
import { watchGestures } from "../draw/gestures.js";
import { inLayout, laterRows, layoutOf } from "./layouts.js";
import { LevelLine, lightRows } from "../drag/level.js";
import { recall, remember } from "./memory.js";
import { LEVELS } from "./panels.js";
import { Picture } from "../draw/picture.js";
import { lightPointed, watchPointing } from "../draw/pointing.js";
import { centralPathOf } from "../interior/central-path.js";
import { Quiz } from "../quiz/quiz.js";
import { Request } from "./request.js";
import { drawSingle, SINGLE_LAYOUT } from "./single.js";
import { watchSlides } from "./slides.js";
import { showMeaning } from "./terms.js";
import { bookmark, linkView, openView, storedAnswers } from "./views.js";
import { WhatIf } from "../drag/what-if.js";

const PLAY_INTERVAL = 1800;
const VERDICTS = ["optimal", "infeasible", "unbounded"];
const NARROW = 680;
const TOAST_TIME = 5000;

const TO_FOCUS = [
  '[data-action="proceed"]',
  '.sg-blank input:is([data-mark="wrong"], [data-mark="close"], [data-mark="unreadable"])',
  '.sg-blank input:not([data-mark="right"])',
];

export class Player {
  /** Carries an event to Python. An exported page has none. @type {(event: PlayerEvent) => void} */
  host = null;
  /** Writes the view's keys into the address. @type {(query: string, keys: string) => void} */
  showView = null;
  /** @type {PlayerConfig} */ config;
  /** @type {PlayerData} */ show;
  /** @type {Story} */ story;
  /** @type {Stage} */ stage;
  /** @type {Look} */ look = { decimals: false, layout: "" };
  position = 0;
  tab = "step";
  term = ""; // whose glossary entry is open
  menu = ""; // the one in the bar that is open
  toast = "";
  hidden = new Set();
  timer = 0;
  restTimer = 0;
  later = 0; // the frame that goes on with a beat's drawing
  presenting = false;
  introduces = false;
  swapped = false;
  pointed = 0;
  rowwise = false;
  rowsLeft = 0;
  choosesStart = false;
  litPoint = -1;
  chosenPoint = -1;
  request = new Request((event) => this.root.isConnected && this.host(event));
  camera = new Camera();
  quiz = new Quiz(this);
  editor = new Editor(this);
  whatIf = new WhatIf(this);

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    root.classList.add("sg-player");
    root.tabIndex = -1;
    this.listening = new AbortController();
    watchActions(this, this.listening.signal);
    watchGestures(this, this.listening.signal);
    watchPointing(this, this.listening.signal);
    watchSlides(this, this.listening.signal);
    this.observer = new ResizeObserver(() => Object.assign(this, { resized: true }).redraw());
    this.observer.observe(root);
  }

  /** Makes a second player, for a window over this one. */
  another(root) {
    return new Player(root);
  }

  dispose() {
    this.play(false);
    this.request.drop();
    this.listening.abort();
    this.observer.disconnect();
  }

  /** Takes a host's config, which player/schema.py describes, and shows it.
   * @param {PlayerConfig} config */
  async load(config) {
    const ticket = (this.ticket = {});
    const show = config.data === this.config?.data ? this.show : await unpack(config.data);
    if (ticket === this.ticket) await this.whatIf.load(config.whatIf);
    if (ticket !== this.ticket) return;
    cancelAnimationFrame(this.later);
    const before = this.config;
    const wasAtEnd = this.position === this.lastPosition && this.position > 0;
    if (show.stories.length !== this.show?.stories.length) {
      const single = show.stories.length === 1;
      this.root.dataset.layout = single ? "single" : "comparison";
      this.root.innerHTML =
        (single ? SINGLE_LAYOUT : comparisonLayout(show.stories.length)) + CONTROLS_LAYOUT;
    }
    if (show.book && this.book && show.book !== this.book) this.look.layout = "";
    this.book = show.book || this.book;
    Object.assign(this, { config, show, story: show.stories[0], resized: true });
    const { until, plain, still } = config.start ?? {};
    this.positions = timeline(show.stories).filter((position) => !until || position <= 2 * until);
    if (still) this.positions = this.positions.slice(-1);
    this.root.classList.toggle("sg-still", Boolean(still));
    this.root.classList.toggle("sg-plain", Boolean(plain));
    this.lastPosition = this.positions.at(-1);
    const edited = this.editor.tool && this.waiting && config.editable;
    // While lines are being dragged, the picture must not rescale under the hand.
    const { view, distorted } = this.stage ?? {};
    if (config.problem !== before?.problem) this.levelLine = null;
    if (config.problem !== before?.problem && !edited) {
      this.camera.reset();
      this.editor.tool = null;
    }
    this.stage = this.editor.tool ? { ...show.stage, view, distorted } : show.stage;
    if (!before || config.opening !== before.opening) openView(this, !before);
    else if (edited) this.position = wasAtEnd ? this.lastPosition : this.position;
    else if (config.subject !== before.subject)
      this.rewind(config.opening ? 0 : (config.start?.position ?? 0));
    if (this.introduces && this.frame.tree && config.subject !== before?.subject) this.setLevel(2);
    this.recallLayout();
    this.root.classList.toggle("sg-embedded", Boolean(config.embedded));
    if (this.request.settle(config.answers)) this.whenAnswered?.();
    else if (this.unheard) this.request.repeat();
    this.unheard = false;
    this.go(this.position);
  }

  get waiting() {
    return Boolean(this.request.open);
  }

  /** Stops waiting, since the host cannot answer what was last asked. */
  giveUp() {
    if (this.waiting) this.whenGivenUp?.();
    this.request.drop();
    this.editor.dropped = null;
    if (this.config) this.config = { ...this.config, stopped: true };
    this.redraw();
  }

  /** Goes back to a position of a new run, and forgets what belonged to the old one. */
  rewind(position) {
    this.play(false);
    Object.assign(this, { position, rowsLeft: 0, choosesStart: false, chosenPoint: -1 });
    this.whatIf.reset();
    if (this.tab === "what-if") this.tab = "step";
    const isAsking = this.quiz.on && this.show.asks;
    const answers = isAsking && storedAnswers(this); // as after a slip in the text, and Undo
    if (answers) Object.assign(this, { position: answers.position }).quiz.resume(answers);
    else if (isAsking) this.quiz.begin();
    else Object.assign(this.quiz, { on: false }).restart();
  }

  /** Asks Python for something, and calls `then` once the answer is loaded, or else `otherwise`.
   * @param {PlayerEvent} event */
  send(event, then = null, otherwise = null) {
    if (!this.host) return;
    this.whenAnswered = then;
    this.whenGivenUp = otherwise;
    const { position, config, quiz } = this; // the host may have started since the player did
    this.request.send({ questions: quiz.on, ...event, position, problem: config.problem });
    this.redraw();
  }

  get frame() {
    return this.story && this.frameOf(this.story);
  }

  /** Gives a run's frame at this position, or its latest if it has none there.
   * @param {Story} story */
  frameOf(story) {
    const frame = story.frames.findLast(({ position }) => position <= this.position);
    return inLayout(frame ?? story.frames[0], layoutOf(story, this.look));
  }

  /** Shows a layout. The app remembers it for as long as the book stays the same. */
  setLayout(layout) {
    this.look.layout = layout;
    if (this.config.address) remember("layout", { book: this.show.book, layout });
  }

  recallLayout() {
    const { book, layout = "" } = (this.config.address && recall("layout")) || {};
    if (book === this.show.book) this.look.layout ||= String(layout);
  }

  /** The rows of this beat that can be shown one at a time, after the pivot row. */
  get rowsInTurn() {
    const isShown = this.show.stories.length === 1 && !this.hidden.has("numbers");
    const applies = this.rowwise && isShown && this.tab === "step" && !this.quiz.on;
    return applies ? laterRows(this.frame) : 0;
  }

  /** Whether What if can be opened: at a verdict, with curves at hand or to be asked for. */
  get offersWhatIf() {
    const { config, show, story, position, lastPosition } = this;
    const isOver = position === lastPosition && position === 2 * story.kinds.length;
    const hasCurves = !show.integer && (config.live || this.whatIf.data?.parameters.length > 0);
    return isOver && show.stories.length === 1 && VERDICTS.includes(story.status) && hasCurves;
  }

  /** What a slider moves at this moment: a number of the problem, the level line, μ, or nothing. */
  get sliding() {
    const isShown = this.tab === "what-if" && !this.hidden.has("numbers") && !this.editor.tool;
    if (isShown && this.offersWhatIf) return this.whatIf;
    if (
      this.story.central &&
      this.show.stories.length === 1 &&
      !this.editor.tool &&
      !this.choosesStart
    )
      return centralPathOf(this);
    const { level } = this.frame;
    return level ? (this.levelLine ??= new LevelLine(level, this.whatIf.wanted)) : null;
  }

  forwards() {
    if (this.rowsLeft && this.rowsInTurn) this.rowsLeft -= 1;
    else if (this.position < this.lastPosition) {
      this.stepBy(1);
      this.rowsLeft = this.rowsInTurn;
    }
    this.redraw();
  }

  backwards() {
    if (this.rowsLeft < this.rowsInTurn) this.rowsLeft += 1;
    else this.stepBy(-1);
  }

  /** Moves to the nearest position that may be seen, and asks for its frames if need be. */
  go(wanted) {
    const reachable = Math.min(wanted, this.quiz.on ? this.quiz.frontier() : Infinity);
    const position =
      this.positions.findLast((candidate) => candidate <= reachable) ?? this.positions[0];
    if (position !== this.position)
      Object.assign(this, {
        pointed: 0,
        litPoint: -1,
        rowsLeft: 0,
        choosesStart: false,
      });
    if (this.term && position !== this.position) showMeaning(this, null);
    this.position = position;
    const holds = ({ frames, kinds }) => {
      const needed = Math.min(position, 2 * kinds.length);
      return frames[0].position <= needed && needed <= frames.at(-1).position;
    };
    const held = this.show.stories.every(holds);
    this.root.classList.toggle("sg-behindhand", !held);
    if (!this.waiting && !held && !this.config.stopped) this.send({});
    this.redraw();
  }

  stepBy(count) {
    const index = this.positions.indexOf(this.position) + count;
    this.go(this.positions[clamp(index, 0, this.positions.length - 1)]);
  }

  play(on) {
    clearInterval(this.timer);
    this.timer = 0;
    if (!on || this.quiz.on) return;
    if (this.position === this.lastPosition) this.go(0);
    else this.forwards();
    this.timer = setInterval(
      () => {
        this.forwards();
        if (this.position === this.lastPosition) this.play(false);
      },
      this.positions.length > 100 ? PLAY_INTERVAL / 6 : PLAY_INTERVAL,
    );
  }

  /** The level that the hidden panels amount to: 0 where they were chosen one by one. */
  get level() {
    const fits = (hide) =>
      hide.length === this.hidden.size && hide.every((name) => this.hidden.has(name));
    return Number(Object.keys(LEVELS).find((level) => fits(LEVELS[level])) ?? 0);
  }

  setLevel(level) {
    Object.assign(this, { hidden: new Set(LEVELS[level]), introduces: level === 1 });
    if (level === 1) [this.quiz.on, this.editor.tool] = [false, null];
  }

  /** Shows a few words of our own over the bar, for a while. */
  say(words) {
    this.toast = words;
    clearTimeout(this.toastTimer);
    this.toastTimer = setTimeout(() => Object.assign(this, { toast: "" }).redraw(), TOAST_TIME);
  }

  pick(constraint) {
    this.quiz.pick(constraint);
  }

  /** Turns full screen on or off. */
  present(on) {
    if (on === this.presenting) return;
    this.presenting = on;
    this.root.classList.toggle("sg-presenting", on);
    // Where full screen is refused, as in some frames, the class alone fills the window.
    if (on)
      this.root
        .requestFullscreen?.()
        .then(() => (this.presenting ? null : document.exitFullscreen())) // a second press came first
        .catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.root.focus({ preventScroll: true });
    this.redraw();
  }

  /** Draws once an animation frame, however many changes there were. */
  redraw(focusQuestion = false) {
    this.focusQuestion ||= focusQuestion;
    this.pending ||= requestAnimationFrame(() => {
      this.pending = 0;
      if (this.show && this.root.clientWidth) this.draw();
    });
  }

  /** Draws the pictures alone, which is quicker when only the camera has moved. */
  redrawPictures() {
    this.turning ||= requestAnimationFrame(() => {
      this.turning = 0;
      if (!this.root.querySelector(".sg-reset > *")) this.redraw(); // to offer Reset view
      for (const element of this.root.querySelectorAll(".sg-picture, .sg-cone-picture")) {
        if ("camera" in element.dataset) element.dataset.camera = this.camera;
        if (Picture.of(element).scene) Picture.of(element).repaint();
      }
    });
  }

  draw() {
    const { root } = this;
    const { action, value } = root.contains(document.activeElement)
      ? document.activeElement.dataset
      : {};
    const hadFocus = root.contains(document.activeElement);
    if (this.resized) this.sizeType();
    root.dataset.hide = [...this.hidden].join(" ");
    root.dataset.position = String(this.position);
    root.classList.toggle("sg-editing", Boolean(this.editor.tool) || this.choosesStart);
    root.classList.toggle("sg-introducing", this.introduces && this.show.stories.length === 1);
    root.classList.toggle("sg-graphical", Boolean(this.show.graphical));
    root.classList.toggle("sg-has-products", Boolean(this.story.products));
    root.classList.toggle("sg-dragging", Boolean(this.editor.live));
    root.classList.toggle("sg-asking", this.quiz.on);
    drawControls(this);
    (this.show.stories.length === 1 ? drawSingle : drawComparison)(this);
    lightPointed(this);
    lightRows(this);
    this.resized = false;
    if (hadFocus && (!root.contains(document.activeElement) || this.focusQuestion)) {
      const same =
        action && root.querySelector(`[data-action="${action}"][data-value="${value}"]:enabled`);
      const next =
        this.focusQuestion && TO_FOCUS.map((each) => root.querySelector(each)).find(Boolean);
      const opener = action && root.querySelector(`[data-action="menu"][data-value="${action}"]`);
      (next || same || opener || root).focus({ preventScroll: true });
    }
    if (this.focusQuestion && root.matches(".sg-narrow"))
      root.querySelector(".sg-question")?.scrollIntoView({ block: "nearest" });
    this.focusQuestion = false;
    bookmark(this);
    if (this.config.address)
      this.showView(this.config.address, String(new URLSearchParams(linkView(this))));
  }

  /** Sizes the type to the player, so that a projector's picture is a laptop's, only larger. */
  sizeType() {
    const { root } = this;
    const [width, height] = [root.clientWidth, root.clientHeight];
    const narrow = width < NARROW;
    root.classList.toggle("sg-narrow", narrow);
    const roomy =
      (this.presenting ? 1.04 + 0.06 * this.hidden.size : 1) *
      (this.show.stories.length > 1 ? 0.92 : 1);
    const fitting = roomy * Math.min(width / (this.introduces ? 72 : 82), height / 35);
    const em = narrow ? 15 : clamp(fitting, 13.5, 44);
    root.style.setProperty("--em", `${em.toFixed(1)}px`);
    // Where the type can shrink no more, the reason takes more lines.
    root.style.setProperty("--lines", (Math.max(1, (72 * 13.5) / width) ** 2).toFixed(2));
  }
}

/** Lists every position at which some run has a frame, in order.
 * @param {Story[]} stories */
function timeline(stories) {
  const positions = [0];
  const steps = Math.max(...stories.map(({ beats }) => beats.length));
  for (let step = 1; step <= steps; step += 1) {
    if (stories.some(({ beats }) => beats[step - 1] === "2")) positions.push(2 * step - 1);
    positions.push(2 * step);
  }
  return positions;
}
