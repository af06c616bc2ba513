// A player's view of its show: where it opens, how it was left, and its keys in a link.
import { recall, remember, wasReloaded } from "./memory.js";

// How each player was left, for when the user comes back from another page.
const bookmarks = (window.sagittaBookmarks ??= new Map());

/** Opens the player at the view that it was given, or as it was left if it is `returning`.
 * @param {Player} player */
export function openView(player, returning) {
  const { key, subject, opening, embedded, start = {} } = player.config;
  const left = bookmarks.get(key) ?? (embedded && recall(`view ${key}`, "sessionStorage"));
  const sameRun = left?.subject === subject;
  const resumes = returning && left && (opening ? left.opening === opening : sameRun);
  const view = resumes ? { ...left.view, position: sameRun ? left.view.position : 0 } : start;
  const {
    position = 0,
    notation,
    turn,
    rowwise = false,
    whatIf,
    tab = "step",
    hide = [],
    introduces = false,
  } = view;
  player.play(false);
  Object.assign(player.look, notation);
  Object.assign(player, { position, tab, introduces, rowwise, hidden: new Set(hide) });
  Object.assign(player, { rowsLeft: 0, choosesStart: false });
  player.whatIf.reset(whatIf);
  if (tab === "what-if" && !turn) player.position = player.lastPosition;
  Object.assign(player.quiz, { on: false, depth: turn || "choices" }).restart();
  // After a reload, the host knows neither that there were questions, nor the student's own path.
  const { manualChoices = [] } = view;
  const isKnown = player.show.asks && String(manualChoices) === String(player.config.manualChoices);
  if (turn && embedded && resumes && player.config.live && !isKnown)
    player.send({ questions: true, manualChoices }, () => takeUpQuestions(player, position, true));
  else if (turn && player.show.asks) takeUpQuestions(player, position, returning);
}

/** Gives the answers that this tab has kept for the run on the screen, or null.
 * @param {Player} player */
export function storedAnswers(player) {
  const answers = recall(answersName(player), "sessionStorage");
  return answers?.manualChoices === String(player.config.manualChoices) ? answers : null;
}

/** Starts Your turn, with the answers that this tab has kept if they still fit.
 * @param {Player} player */
function takeUpQuestions(player, position, returning) {
  if (player.introduces) player.setLevel(2); // the questions stand with the numbers
  const answers = storedAnswers(player);
  // A file's address is fixed, and one that is reloaded at once may be a step behind.
  const isThere =
    answers?.position === position || !player.config.live || (returning && wasReloaded());
  if (!answers || !isThere) return player.quiz.begin();
  player.position = answers.position;
  player.quiz.resume(answers);
}

/** Remembers the player's view and answers, for when the user comes back.
 * @param {Player} player */
export function bookmark(player) {
  const { config, position, look, quiz, tab, hidden } = player;
  const view = {
    position,
    notation: { ...look },
    turn: quiz.on ? quiz.depth : "",
    rowwise: player.rowwise,
    whatIf: player.whatIf.linkKeys,
    tab,
    hide: [...hidden],
    introduces: player.introduces,
    manualChoices: config.manualChoices,
  };
  const { subject, opening } = config;
  bookmarks.set(config.key, { subject, opening, view });
  // One in a lesson has no address to hold its view.
  if (config.embedded && !player.waiting)
    remember(`view ${config.key}`, bookmarks.get(config.key), "sessionStorage");
  const answers = { ...quiz.kept, position, manualChoices: String(config.manualChoices) };
  if (quiz.on) remember(answersName(player), answers, "sessionStorage");
}

/** Names the store of a run's answers. A file has no subject, so its data names it.
 * @param {Player} player */
function answersName(player) {
  const { subject, data } = player.config;
  return `answers ${subject ?? data.slice(-24)}`;
}

/** Gives the keys of a link that only the browser knows.
 * @param {Player} player */
export function linkView(player) {
  const { position, look, quiz, tab, hidden } = player;
  const view = {
    step: Math.ceil(position / 2),
    beat: position % 2 && "choice",
    decimals: Number(look.decimals),
    layout: look.layout,
    rows: Number(player.rowwise),
    turn: quiz.on && quiz.depth,
    tab: tab !== "step" && tab,
    ...player.sliding?.linkKeys,
    level: player.introduces && 1,
    hide: !player.introduces && [...hidden].join(","),
  };
  return Object.fromEntries(
    Object.entries(view)
      .filter(([, value]) => value)
      .map(([key, value]) => [key, String(value)]),
  );
}
