// The numbers of one run: the tabs, the tools beside them, and each tab's tables.
import { button, each, esc, paint, shrinkToFit } from "./dom.js";
import { layoutButtons } from "./layouts.js";
import { hasSidePanels } from "./panels.js";
import { opensSubrun } from "../subruns/subrun.js";
import { tableMarkup, tablesMarkup } from "./text.js";

const CHECK_NOTE = "Run this in Python. SymPy works the step out again, from the problem alone.";
const BREAK = '<div class="sg-break"></div>';
const TABS = {
  step: ["This step", "The numbers behind this step"],
  problem: ["Problem", "The problem as it was given"],
  dual: ["Dual", "A second problem, whose variables put a price on each constraint"],
  prices: ["Prices", "What one more unit of each constraint's right-hand side is worth"],
  "what-if": ["What if", "Slide one of the problem's numbers, and watch the optimum"],
  check: ["Check this step", "A few lines of Python that work this step out again"],
};

/** Lists the tabs that the numbers have at this frame.
 * @param {Player} player @param {Frame} frame */
export function offeredTabs(player, frame, question) {
  const absent = {
    dual: !hasSidePanels(player.show),
    prices: !frame.prices,
    "what-if": !player.offersWhatIf || Boolean(player.editor.tool),
    check: !frame.check || Boolean(question),
  };
  return player.introduces ? ["step"] : Object.keys(TABS).filter((key) => !absent[key]);
}

export function writeTabs({ player, part, tabs, tab, varies }) {
  paint(
    part("tabs"),
    each(tabs, (value) =>
      button("tab", TABS[value][0], { value, title: TABS[value][1], pressed: value === tab }),
    ) + (varies ? whatIfTools(player) : tab === "step" ? stepTools(player) : ""),
  );
}

export function writeNumbers({ player, part, question, frame, varies, look, tab }) {
  const { story, show, quiz } = player;
  const lastTurn = player.rowsInTurn ? player.rowsInTurn - player.rowsLeft : undefined;
  const statesTheProblem = show.graphical
    ? !frame.points && (question || !frame.tables.length || frame.position < player.lastPosition)
    : show.integer && !frame.position && !question;
  const tables = {
    step: () =>
      quiz.markup(look) +
      (statesTheProblem ? tableMarkup(show.statement, look) : "") +
      (question && !show.graphical
        ? ""
        : tablesMarkup(
            frame.tables.filter(({ shows }) => shows !== "again"),
            look,
          )) +
      BREAK +
      tablesMarkup(question?.grid?.before ?? frame.state, { ...look, lastTurn }),
    problem: () => tableMarkup(show.statement, look),
    dual: () =>
      tablesMarkup(
        [show.statement, show.dual, ...(question ? [] : frame.duality)].filter(Boolean),
        look,
      ),
    prices: () => tablesMarkup(frame.prices.tables, look),
    "what-if": () => player.whatIf.table(look),
    check: () =>
      `<p class="sg-note sg-copy">${button("copy", "Copy")} ${CHECK_NOTE}</p><pre>${esc(`${story.check}\n\n${frame.check}`)}</pre>`,
  };
  const panel = part("numbers");
  if (!paint(panel, tables[tab]()) && !player.resized) return;
  shrinkToFit(panel);
  if (varies) scrollToLitRow(panel);
}

function scrollToLitRow(panel) {
  const lit = panel.querySelector(".sg-row-winner")?.getBoundingClientRect();
  if (!lit) return;
  const { top, bottom } = panel.getBoundingClientRect();
  panel.scrollTop += Math.max(lit.bottom - bottom, 0) + Math.min(lit.top - top, 0);
}

/** Writes the buttons beside What if's tab.
 * @param {Player} player */
function whatIfTools({ whatIf }) {
  const disabled = !whatIf.linkKeys.to;
  return `<span class="sg-tools">${button("vary-back", "As it was", { disabled })}</span>`;
}

/** Writes the buttons for the numbers, and at the run's two ends for the run.
 * @param {Player} player */
function stepTools(player) {
  const { story, look, quiz, config, position } = player;
  const steers = config.steers && !quiz.on;
  const rowwise = button("rowwise", "Row by row", {
    pressed: player.rowwise,
    title: "After each pivot, show the new rows one at a time",
  });
  const start = button("choose-start", "Start elsewhere", {
    pressed: player.choosesStart,
    title: "Click where the run is to start",
  });
  const goOn = button("go-on", "Change and go on", {
    title: "Change the problem, and go on from this optimum",
  });
  const { subrun } = player.frame;
  const solving = button("subrun", "How it was solved", {
    value: subrun,
    title: "See this solved step by step, in a window of its own",
  });
  const tools = [
    story.layouts.length && layoutButtons(story, look),
    story.layouts.length && !quiz.on && rowwise,
    steers && position === 0 && config.preface?.length && button("undo-edit", "Undo the change"),
    steers &&
      position === 0 &&
      player.stage &&
      hasSidePanels(player.show) &&
      !(story.products && player.stage.dimension > 2) &&
      start,
    steers &&
      position === player.lastPosition &&
      story.status === "optimal" &&
      story.traits.has_working_set &&
      goOn,
    subrun !== undefined && opensSubrun(player, subrun) && solving,
  ].filter(Boolean);
  return tools.length ? `<span class="sg-tools">${tools.join("")}</span>` : "";
}
