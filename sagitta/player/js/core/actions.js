// What each button and key does.
import { readEntry } from "../quiz/answer.js";
import { toFloat } from "./fractions.js";
import { cameraKey, localPoint } from "../draw/gestures.js";
import { savePicture } from "./save.js";
import { sheetFor } from "../draw/sheet.js";
import { turnSlide } from "./slides.js";
import { stepAt } from "./strip.js";
import { addSlide } from "../lessons/lecture-store.js";
import { openSubrun } from "../subruns/subrun.js";
import { showMeaning } from "./terms.js";
import { linkView, storedAnswers } from "./views.js";

const ACTIONS = {
  first: (player) => player.go(0),
  last: (player) => player.go(player.lastPosition),
  back: (player) => player.backwards(),
  next: (player) => (player.quiz.question() ? player.quiz.proceed() : player.forwards()),
  play: (player) => player.play(!player.timer),
  fork: (player) => player.go(player.show.fork.position),
  present: (player) => player.present(!player.presenting),
  decimals: ({ look }) => (look.decimals = !look.decimals),
  layout: (player, value) => player.setLayout(value),
  rowwise(player) {
    player.rowwise = !player.rowwise;
    player.rowsLeft = player.rowsInTurn;
  },
  "choose-start"(player) {
    player.editor.tool = null;
    player.choosesStart = !player.choosesStart;
    if (player.choosesStart && !player.config.starts && !player.story.products)
      player.send({ corners: true });
  },
  vary(player, key) {
    if (!player.offersWhatIf) return;
    player.tab = "what-if";
    player.whatIf.choose(key);
  },
  "vary-back"({ whatIf }) {
    whatIf.slider.value = whatIf.setting.now;
  },
  corner: (player, k) => (player.chosenPoint = Number(k)),
  "start-with"(player, method) {
    if (!player.waiting) player.send({ start: player.frame.points[player.chosenPoint].of, method });
  },
  "usual-start": (player) => player.send({ start: [] }),
  "go-on"(player) {
    player.present(false);
    player.send({ goOn: true });
  },
  subrun: (player, k) => openSubrun(player, Number(k)),
  swap: (player) => (player.swapped = !player.swapped),
  tab: (player, value) => (player.tab = value),
  panel(player, value) {
    if (!player.hidden.delete(value)) player.hidden.add(value);
    // Something must be left to look at.
    if (player.hidden.has("picture") && player.hidden.has("numbers"))
      player.hidden.delete(value === "picture" ? "numbers" : "picture");
    player.introduces = false;
  },
  level: (player, value) => player.setLevel(Number(value)),
  zoom: cameraKey,
  whole: ({ camera }) => camera.showWhole(),
  copy({ root }) {
    const code = root.querySelector(".sg-numbers pre");
    getSelection().selectAllChildren(code);
    // Without a secure page there is no clipboard, and the old command copies the selection.
    (navigator.clipboard?.writeText(code.textContent) ?? Promise.reject()).catch(() =>
      document.execCommand("copy"),
    );
  },
  save({ root, show, position }, value) {
    savePicture(root, `${show.name}-step-${Math.ceil(position / 2)}`, value);
  },
  edit(player) {
    player.editor.tool = player.editor.tool ? null : "move";
    player.choosesStart = false;
    player.stage = player.show.stage;
  },
  export(player) {
    player.present(false);
    player.send({ export: linkView(player) });
  },
  "set-homework"(player) {
    player.present(false);
    player.send({ homework: true });
  },
  tool: ({ editor }, value) => (editor.tool = value),
  "undo-edit": (player) => player.send({ undo: true }),
  "redo-edit": (player) => player.send({ redo: true }),
  "add-to-lecture"(player) {
    const { show, config, position } = player;
    const slide = {
      page: show.stories.length === 1 ? "stepper" : "compare",
      query: `${config.address}&${new URLSearchParams(linkView(player))}`,
      heading: show.title,
      words: "",
      about: `${show.stories.map(({ name }) => name).join(" | ")} · step ${Math.ceil(position / 2)}${player.tab === "step" ? "" : ` · ${player.tab.replace("-", " ")}`}`,
    };
    player.say(addSlide(slide));
  },
  menu: (player, name) => (player.menu = name === player.menu ? "" : name),
  turn(player, depth) {
    if (player.introduces) player.setLevel(2);
    player.hidden.delete("numbers");
    Object.assign(player, { tab: "step", choosesStart: false }).editor.tool = null;
    player.play(false);
    const enter = () => player.quiz.enter(depth, storedAnswers(player));
    if (player.show.asks) enter();
    else player.send({ questions: true }, enter);
  },
  "leave-turn": ({ quiz }) => (quiz.on = false),
  again(player) {
    if (player.config.manualChoices?.length)
      player.send({ manualChoices: [] }, () => ACTIONS.again(player));
    else Object.assign(player, { position: 0 }).quiz.begin();
  },
  answer: ({ quiz }, value) => quiz.choose(Number(value)),
  check: ({ quiz }) => quiz.check(),
  hint: ({ quiz }) => quiz.hint(),
  proceed: ({ quiz }) => quiz.proceed(),
  follow: ({ quiz }) => quiz.proceed("followed"),
  "show-me": ({ quiz }) => quiz.proceed("shown"),
  "undo-answer": ({ quiz }) => quiz.undo(),
};
const KEY_ACTIONS = {
  ArrowRight: "next",
  PageDown: "next",
  ArrowLeft: "back",
  PageUp: "back",
  Home: "first",
  End: "last",
  " ": "play",
  f: "present",
  c: "swap",
  h: "hint",
  u: "undo-answer",
};
const LARGEST_TYPED = 1e100;
const GRID_KEYS = { ArrowUp: "previousElementSibling", ArrowDown: "nextElementSibling" };
const KEEP_THE_MENU = new Set(["menu", "panel", "zoom", "decimals", "layout"]);
const STEPPING = new Set(["first", "last", "back", "next", "fork"]);
const OWNS_KEYS =
  "input:not(.sg-slider), textarea, select, canvas, [contenteditable], [role=dialog], [role=listbox], [role=menu], [role=slider], [role=radiogroup], [role=tablist]";

// A closed menu or a switch keeps the focus after use, and must not swallow the clicker's keys.
const IDLE_FIELDS =
  ':is([role=combobox][aria-expanded="false"], [type=checkbox], .sg-hand-slider):not([role=dialog] *)';

/** Does an action, and draws the result.
 * @param {Player} player */
function act(player, action, value = undefined) {
  if (STEPPING.has(action)) player.play(false);
  if (!KEEP_THE_MENU.has(action)) player.menu = "";
  if (player.term) showMeaning(player, null);
  ACTIONS[action](player, value);
  if (!STEPPING.has(action)) player.resized = true;
  player.redraw();
}

/** Tells whether a key is this player's: of those in a lesson, the one used last.
 * @param {Player} player */
function hasKeys(player, event) {
  if (!player.root.isConnected || event.ctrlKey || event.metaKey || event.altKey) return false;
  if (document.querySelector(".sg-subrun")?.contains(player.root) === false) return false;
  const isAlone = !player.root.closest(".sg-lessons");
  return isAlone || player.presenting || player.root.contains(event.target);
}

/** Tells whether this action would step past an end of a page's own player.
 * @param {Player} player */
function leavesBy({ position, lastPosition, config }, action) {
  return (
    !config.embedded &&
    config.key !== "subrun" &&
    position === { next: lastPosition, back: 0 }[action]
  );
}

/** Gives the way that a key moves a slider: ↑ and ↓ anywhere, and → and ← with the focus on it.
 * @param {Player} player */
function nudgeFor(player, key, target) {
  const isOnIt = target.matches(".sg-hand-slider");
  if (!player.sliding?.slider || (!isOnIt && target.closest(OWNS_KEYS))) return 0;
  return { ArrowUp: 1, ArrowDown: -1, ...(isOnIt && { ArrowRight: 1, ArrowLeft: -1 }) }[key] ?? 0;
}

/** @param {Player} player */
function onKey(player, event) {
  if (!player.show || !hasKeys(player, event)) return;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  const { quiz } = player;
  if (key === "Enter" && event.target.matches(".sg-blank input")) {
    act(player, quiz.attempt.settled ? "proceed" : "check");
  } else if (key === "Enter" && event.target.matches(".sg-hand-value")) {
    player.root.focus({ preventScroll: true });
  } else if (nudgeFor(player, key, event.target)) {
    player.sliding.slider.nudge(nudgeFor(player, key, event.target));
    player.redraw();
  } else if (key === "Enter" && event.target.matches('tr[data-action="corner"]')) {
    act(player, "corner", event.target.dataset.value);
  } else if (key in GRID_KEYS && event.target.matches(".sg-question td input")) {
    const cell = event.target.closest("td");
    const next = cell.parentElement[GRID_KEYS[key]]?.children[cell.cellIndex];
    next?.querySelector("input")?.focus();
  } else if (
    event.target.closest(OWNS_KEYS) &&
    !(key.length > 1 && event.target.matches(IDLE_FIELDS))
  ) {
    return;
  } else if (
    key === " " &&
    event.target.closest("button, summary, a") &&
    !event.target.closest(".sg-transport")
  ) {
    return;
  } else if (key === "Escape" && player.menu) {
    act(player, "menu", "");
  } else if (key === "Escape" && player.term) {
    showMeaning(player, null);
  } else if (key === "Escape" && player.presenting) {
    player.present(false);
  } else if (KEY_ACTIONS[key]) {
    if (leavesBy(player, KEY_ACTIONS[key]) && !event.repeat)
      turnSlide(KEY_ACTIONS[key] === "next" ? "next" : "prev");
    // Once the user is stepping, Space must play, not press whatever they last clicked.
    if (!player.root.contains(event.target)) player.root.focus({ preventScroll: true });
    act(player, KEY_ACTIONS[key]);
  } else if (/^[1-9]$/.test(key) && quiz.on) {
    quiz.digit(Number(key));
  } else if (!cameraKey(player, key)) {
    return;
  }
  event.preventDefault();
  event.stopPropagation();
}

/** @param {Player} player */
function onClick(player, event) {
  const { root } = player;
  const pressed = event.target.closest("[data-action]");
  const strip = event.target.closest(".sg-strip");
  const row = event.target.closest("tr[data-constraint], .sg-bar");
  const term = event.target.closest(".sg-term");
  if (term || (player.term && !event.target.closest(".sg-meaning"))) showMeaning(player, term);
  // After a click the keys step again, rather than press the same button.
  if (event.detail && !event.target.closest("input:not([type=range]), label, select"))
    root.focus({ preventScroll: true });
  if (term) return;
  if (pressed) act(player, pressed.dataset.action, pressed.dataset.value);
  else if (strip) player.go(2 * stepAt(sheetFor(strip), player.story, localPoint(strip, event)[0]));
  else if (row) player.pick(Number(row.dataset.constraint));
}

/** Moves the slider to a typed number, or says why that cannot be read. */
function slideToTyped(sliding, typed) {
  if (!sliding?.slider) return;
  const { value, fault = "That is too large to show." } = readEntry(typed);
  sliding.slider.refused = null;
  if (value && Math.abs(toFloat(value)) < LARGEST_TYPED) sliding.setTo(value);
  else if (typed.trim()) sliding.slider.refuse(typed, fault);
}

/** Listens for the player's keys, clicks and typing.
 * @param {Player} player @param {AbortSignal} signal */
export function watchActions(player, signal) {
  const { root } = player;
  document.addEventListener("keydown", (event) => onKey(player, event), { signal, capture: true });
  document.addEventListener(
    "click",
    ({ target }) =>
      player.menu &&
      target.closest(".sg-menu")?.closest(".sg-player") !== root &&
      act(player, "menu", ""),
    { signal, capture: true },
  );
  root.addEventListener("click", (event) => onClick(player, event), { signal });
  root.addEventListener(
    "input",
    ({ target }) => {
      if (target.matches(".sg-slider")) player.go(player.positions[target.value]);
      else if (target.matches(".sg-blank input")) player.quiz.type(target);
      else if (target.matches(".sg-vary")) act(player, "vary", target.value);
      else if (target.matches(".sg-hand-slider")) {
        player.sliding?.slider?.moveTo(Number(target.value));
        player.redraw();
      }
    },
    { signal },
  );
  root.addEventListener(
    "change",
    ({ target }) => {
      if (!target.matches(".sg-hand-value")) return;
      slideToTyped(player.sliding, target.value);
      player.resized = true; // a message may come or go
      player.redraw();
    },
    { signal },
  );
  document.addEventListener(
    "fullscreenchange",
    () => !document.fullscreenElement && player.present(false),
    { signal },
  );
}
