// Recent work, which the browser keeps for each site apart, so that closing a tab loses nothing.
// A piece of work is a tab's address with what that tab keeps across a reload.
import { esc } from "../core/dom.js";
import { recall, remember } from "../core/memory.js";
import { followTheme } from "../core/theme.js";

const RECENT_VERSION = 1;
const [MOST_WORKS, MOST_STORED, LONGEST_TITLE] = [6, 1_000_000, 60];

const recent = (window.sagittaRecent ??= {});

/** Lists the kept work, the latest first: {id, title, when, address, stores, isDeclined}. */
export function recentWorks() {
  const { version, works } = recall(`recent ${recent.root}`) ?? {};
  if (version !== RECENT_VERSION || !Array.isArray(works)) return [];
  return works.filter((work) => String(work?.address).startsWith(recent.root));
}

function keepWorks(works) {
  const name = `recent ${recent.root}`;
  if (recall(name)?.version > RECENT_VERSION) return;
  const stored = works.slice(0, MOST_WORKS);
  // Lesson notes share the browser's room, and must not be crowded out.
  while (JSON.stringify(stored).length > MOST_STORED) stored.pop();
  remember(name, { version: RECENT_VERSION, works: stored });
}

export const forgetRecentWorks = () => keepWorks([]);

/** Restores work that was asked for, or offers the latest, before the tab's own `store` is read.
 * `root` is the site's path. Tells whether a link opened the page. */
export function watchRecent(root, store) {
  const [wanted, tab] = ["resumed", "tab-id"].map((name) => recall(name, "sessionStorage"));
  const isLink = performance.getEntriesByType("navigation")[0]?.toJSON().type === "navigate";
  Object.assign(recent, { root, store, tab: (!isLink && tab) || String(Math.random()).slice(2) });
  const work = recentWorks().find(({ id }) => id === wanted);
  for (const [name, value] of Object.entries(work?.stores ?? {}))
    remember(name, value, "sessionStorage");
  if (work) [recent.tab] = work.id.split(" ");
  remember("resumed", null, "sessionStorage");
  remember("tab-id", recent.tab, "sessionStorage");
  const [latest] = recentWorks();
  if (isLink && !work && latest && !latest.isDeclined) offerWork(latest);
  return isLink && !work;
}

export function resumeWork(id) {
  remember("resumed", id, "sessionStorage");
  const work = recentWorks().find((each) => each.id === id);
  if (work) location.assign(location.origin + work.address);
}

/** Keeps a problem of the visitor's own, or one on which they have a score.
 * `work` is from Visitor.for_browser, and `unsent` is text that Python has yet to see. */
export function keepRecent(work, unsent) {
  if (!work || !recent.root) return;
  const text = unsent ?? work.text;
  const answers = location.search.includes("turn=") ? answersInTab() : {};
  if (!text?.trim() && !Object.values(answers).some((each) => each?.log?.length)) return;
  // Only Python can tell whether new text is an edit or another problem.
  const unseen = `${recent.tab} unseen`;
  const id = unsent ? unseen : `${recent.tab} ${text ? work.origin : work.name}`;
  const address = location.pathname + location.search;
  const stores = { ...answers, [recent.store]: recall(recent.store, "sessionStorage") };
  const title = titleOf(text ? `${work.ownName}\n${text}` : work.title);
  const stored = { id, title, when: Date.now(), address, stores };
  if (JSON.stringify(stored).length > MOST_STORED) return;
  keepWorks([stored, ...recentWorks().filter((other) => ![id, unseen].includes(other.id))]);
  document.querySelector(".sg-recent")?.remove();
}

function answersInTab() {
  try {
    const names = Object.keys(sessionStorage).filter((key) => key.startsWith("sagitta-answers "));
    const short = names.map((name) => name.slice("sagitta-".length));
    return Object.fromEntries(short.map((name) => [name, recall(name, "sessionStorage")]));
  } catch {
    return {}; // storage is forbidden
  }
}

function titleOf(text) {
  const lines = text.split(/[\n;]/).map((line) => line.replace(/^[\s#]+/, "").trim());
  const title = lines.filter(Boolean).join("; ");
  return title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE - 1)}…` : title;
}

function offerWork({ id, title }) {
  const offer = document.createElement("aside");
  document.body.prepend(offer);
  offer.className = "sg-typeset sg-recent";
  offer.setAttribute("aria-label", "Your recent work");
  followTheme(offer, document.querySelector(".stApp") ?? document.body);
  offer.innerHTML = `<button type="button"><b>Continue your work:</b> ${esc(title)}</button><button type="button" aria-label="Not now" title="Not now. It stays in the Gallery.">×</button>`;
  const [resume, decline] = offer.querySelectorAll("button");
  resume.onclick = () => resumeWork(id);
  decline.onclick = () => {
    keepWorks(recentWorks().map((work) => ({ ...work, isDeclined: true })));
    offer.remove();
  };
}
