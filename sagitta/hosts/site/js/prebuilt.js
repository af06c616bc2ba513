// Finds the screen for an address among those that hosts/site/prebuilt.py made.
import { LEVELS } from "../../../player/js/core/panels.js";
import { fetchData, HOME, queryOf, site } from "./config.js";

// The keys that only move a player about in a run.
const PLAYER_KEYS = [
  "step",
  "beat",
  "decimals",
  "layout",
  "rows",
  "turn",
  "tab",
  "hide",
  "level",
  "vary",
  "to",
];

const sameFor = (page, keys) =>
  `${page}?${queryOf(Object.entries({ v: "1", ...keys }).sort(([a], [b]) => (a < b ? -1 : 1)))}`;

const screenFiles = new Map(
  Object.entries(site.screens).map(([address, file]) => {
    const [page, query] = address.split("?");
    return [sameFor(page, Object.fromEntries(new URLSearchParams(query))), file];
  }),
);

export const withoutView = (query) =>
  queryOf([...new URLSearchParams(query)].filter(([key]) => !PLAYER_KEYS.includes(key)));

/** Gives the keys of a view that stay as they are for another problem. */
export const lastingKeys = (query) =>
  [...new URLSearchParams(query)].filter(([key]) =>
    ["level", "hide", "decimals", "layout"].includes(key),
  );

/** Gives the player's first view for a link's keys, as Link.start in stored/links.py does. */
export function startOf({
  step = "0",
  beat,
  level,
  hide = "",
  turn,
  tab,
  layout = "",
  decimals,
  rows,
  vary = "",
  to = "",
}) {
  const introduces = level === "1";
  return {
    introduces,
    position: Math.max(0, 2 * Number(step) - Number(beat === "choice")),
    notation: { layout, decimals: decimals === "1" },
    turn: site.turns.includes(turn) ? turn : "",
    whatIf: { vary: vary.slice(0, 100), to: to.slice(0, 100) },
    rowwise: rows === "1",
    tab: site.tabs.includes(tab) ? tab : "step",
    hide: introduces ? LEVELS[1] : hide.split(",").filter((name) => site.panels.includes(name)),
  };
}

/** Tells whether a query leaves what a page shows to the site. */
export const namesNothing = (page, query) =>
  page in site.welcome &&
  ![...new URLSearchParams(query).keys()].some((key) =>
    [...site.linkKeys, ...site.pageKeys[page]].includes(key.replaceAll("_", "-")),
  );

/** Fetches the screen that was built for an address, or gives null where it takes Python. */
export async function prebuiltScreen(page, query) {
  const known = [...site.linkKeys, ...site.pageKeys[page]];
  const given = [...new URLSearchParams(query)].map(([key, value]) => [
    key.replaceAll("_", "-"),
    value,
  ]);
  let keys = Object.fromEntries(given.filter(([key]) => known.includes(key)));
  if (!Object.keys(keys).length || page === "experiments")
    keys = { problem: site.welcome[HOME].problem };
  const problem = site.members[keys.problem] ?? keys.problem;
  const run = Object.fromEntries(new URLSearchParams(withoutView({ ...keys, problem })));
  const file = screenFiles.get(sameFor(page, run));
  if (!file || !/^\d{0,12}$/.test(keys.step ?? "")) return null;
  const screen = await fetchData(file);
  const opening = Math.random().toString(36).slice(2);
  screen.tab.seen.opening = opening;
  if (screen.player) Object.assign(screen.player, { opening, start: startOf(keys) });
  return screen;
}
