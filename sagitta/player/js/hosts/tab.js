// What a browser's tab knows beyond any session on the server: its address, its history, and what
// it keeps across a reload. app/state/visitor.py is the other side. Every component shares this one record.
import { recall, remember } from "../core/memory.js";
import { keepRecent, watchRecent } from "./recent.js";
import { Request } from "../core/request.js";

const STORE = "tab";
const ADDRESS_PAUSE = 120; // browsers limit how often the address may be written
const PLAYER_PAUSE = 1500;

export const tab = (window.sagittaTab ??= { data: null, view: null, unsent: null, timer: 0 });

/** Tells whether data is this visitor's, which a new session's is not until it is told. */
export const isOurs = ({ visitor }) => !tab.data || visitor === tab.data.visitor;

/** Writes a player's own keys into the address, after the query that it was given. */
export function showView(query, keys) {
  tab.view = { query, keys, page: tab.data?.page };
  writeAddressIn(ADDRESS_PAUSE);
}

function writeAddressIn(pause) {
  clearTimeout(tab.timer);
  tab.timer = setTimeout(writeAddress, pause);
}

/** Stores text that has been typed, and that the server may not have yet. */
export function keepUnsent(text) {
  if (text === tab.unsent) return;
  store(Object.assign(tab, { unsent: text }));
  if (text !== null) keepRecent(tab.data?.work, text);
}

export function writeAddress() {
  clearTimeout(tab.timer);
  const { data, view, request } = tab;
  if (!data || request?.open || data.headingFor || pageHere() !== data.page) return;
  const keys = view?.query === data.query && view.page === data.page && view.keys;
  const search = `?${[data.query, keys].filter(Boolean).join("&")}`;
  if (search !== location.search)
    history.replaceState(history.state, "", location.pathname + search);
  keepRecent(data.work, tab.unsent);
}

/** Takes the server's state, unless it has first to hear the browser's. */
export function follow(data, send) {
  tab.request ??= new Request((event) => tab.send(event));
  tab.send = send;
  if (!isOurs(data)) return introduce(tab.data, { stored: tab.data.stored, unsent: tab.unsent });
  if (!tab.data && resume(data)) return;
  if (tab.request.open && !tab.request.settle(data.heard)) return;
  if (tab.arriving && data.page !== pageHere()) {
    // Back was pressed twice, and the server is still on the page between.
    dispatchEvent(new PopStateEvent("popstate"));
    return arrive();
  }
  const before = tab.data;
  if (tab.arriving || data.seen.revision !== before.seen.revision) tab.unsent = null;
  const visited = data.visits > before.visits && data.page === before.page && !tab.arriving;
  tab.arriving = false;
  if (data.headingFor ? data.headingFor !== before.headingFor : visited) {
    writeAddress();
    history.pushState({}, "", data.headingFor ? addressOf(data) : location.href);
    if (data.headingFor) dispatchEvent(new PopStateEvent("popstate"));
  }
  store(Object.assign(tab, { data }));
  if (data.book) remember("book", data.book);
  // The address should not run ahead of the picture, unless that is long in coming.
  const shown = tab.view?.page === data.page && tab.view.query;
  if (shown === before.query && shown !== data.query) writeAddressIn(PLAYER_PAUSE);
  else writeAddress();
}

/** Sends the address, which after Back or Forward is the truth, with what was just typed. */
export function arrive() {
  tab.arriving = true;
  tab.request.send({ address: location.search, page: pageHere(), unsent: tab.unsent });
}

/** Tells the server what this tab has kept, and says whether there was anything. */
function resume(data) {
  const newLink = watchRecent(`${rootOf(data.pages)}/`, STORE);
  const { stored, unsent = null } = recall(STORE, "sessionStorage") ?? {};
  tab.data = data;
  const book = (!data.book && recall("book")) || undefined;
  if (!stored || (unsent === null && JSON.stringify(stored) === JSON.stringify(data.stored))) {
    if (book) tab.request.send({ book });
    return Boolean(book);
  }
  introduce(data, { stored, unsent, newLink, book });
  return true;
}

/** Tells a new session who the visitor is, and their past. */
function introduce({ visitor, seen }, past) {
  if (tab.request.open?.stored) return;
  tab.arriving = true;
  tab.request.send({ address: location.search, page: pageHere(), visitor, seen, ...past });
}

function pageHere() {
  const last = location.pathname.replace(/\/$/, "").split("/").pop();
  return tab.data.pages.includes(last) ? last : tab.data.pages[0];
}

const rootOf = (pages) => location.pathname.replace(new RegExp(`/(${pages.join("|")})?/?$`), "");

const addressOf = ({ headingFor, query, pages }) =>
  `${rootOf(pages)}/${headingFor === pages[0] ? "" : headingFor}?${query}`;

/** Stores the tab's history. Where that fails, the address and the server hold what they can. */
function store({ data, unsent, request }) {
  if (data && !request?.open?.stored)
    remember(STORE, { stored: data.stored, unsent }, "sessionStorage");
}
