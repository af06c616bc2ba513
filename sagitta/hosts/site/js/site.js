// The site's one script: it follows the address to the Lessons page or to the stage.
import { Lessons } from "../../../player/js/lessons/lessons.js";
import { followTheme } from "../../../player/js/core/theme.js";
import { fetchData, pageHere, queryOf, ROOT, site, urlOf } from "./config.js";
import { notify } from "./notice.js";
import { lastingKeys, withoutView } from "./prebuilt.js";
import { solver } from "./solver.js";
import { Stage } from "./stage.js";

const SAVING_DELAY = 1500; // what is on the screen loads first

const shelf = document.getElementById("site-lessons");
const mainStage = new Stage(go);
const leftAt = {}; // each page's query
let course = null;

function go(page, query, how) {
  mainStage.text.flush();
  mainStage.writeAddress();
  if (urlOf(page, query) !== location.href) history.pushState({}, "", urlOf(page, query));
  arrive(how);
}

const keysHere = () => Object.fromEntries(new URLSearchParams(location.search));

/** Gives the query for another page: the problem and rules go along, and it keeps its own keys. */
function queryFor(page) {
  const ownKeys = (name, query) =>
    [...new URLSearchParams(query)].filter(([key]) => site.pageKeys[name].includes(key));
  const shared = (query) => {
    const own = Object.values(site.pageKeys).flat();
    return [...new URLSearchParams(withoutView(query))].filter(([key]) => !own.includes(key));
  };
  const [now, before] = [shared(location.search), leftAt[page] ?? ""];
  if (page === "lessons" && pageHere() === page) return queryOf(now);
  return queryOf(now) === queryOf(shared(before))
    ? before
    : queryOf([...ownKeys(page, before), ...now, ...lastingKeys(before)]);
}

function markPage() {
  document.title = `${site.pages[pageHere()]} · Sagitta`;
  for (const link of document.querySelectorAll("nav a")) {
    link.ariaCurrent = link.dataset.page === pageHere() ? "page" : null;
    link.href = urlOf(link.dataset.page, "");
  }
}

/** Shows the page that the address names. */
async function arrive(how = {}) {
  mainStage.leave();
  notify(null);
  markPage();
  shelf.hidden = pageHere() !== "lessons";
  if (shelf.hidden) {
    course?.dispose();
    [course, shelf.innerHTML] = [null, ""];
    return mainStage.arrive(how);
  }
  mainStage.root.hidden = true;
  const [{ lesson: name = "" }, { visit }] = [keysHere(), mainStage];
  try {
    const view = await fetchData(site.lessons[Object.hasOwn(site.lessons, name) ? name : ""]);
    if (visit !== mainStage.visit) return;
    course ??= new Lessons(shelf.appendChild(document.createElement("div")), LESSON_HOST);
    course.show({ ...view, name, id: name });
  } catch (error) {
    notify(error, arrive);
  }
}

const LESSON_HOST = {
  scroller: () => document.querySelector("main"),
  move({ lesson, page, keys }) {
    if (page) return go(page, queryOf(keys));
    const others = Object.entries(keysHere()).filter(([key]) => key !== "lesson");
    go("lessons", queryOf([...(lesson ? [["lesson", lesson]] : []), ...others]));
  },
  ask(request, combination) {
    const isPlain = !request.event && request.typed === undefined;
    const file = isPlain && course.view.files?.[`${request.line}:${combination}`];
    const answer = file ? fetchData(file) : solver.ask(() => ({ lesson: request }));
    return answer.catch((error) => ({ error: error.message }));
  },
};

document.querySelector("nav").onclick = (event) => {
  const { page } = event.target.dataset;
  if (!page || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  mainStage.writeAddress();
  leftAt[pageHere()] = location.search.slice(1);
  go(page, queryFor(page), { carriesText: true });
};
shelf.addEventListener(
  "focusin",
  ({ target }) => target.matches("textarea, .sg-forms *") && solver.warmUp(),
);
addEventListener("popstate", () => arrive());
addEventListener("sagitta-shown", markPage);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => {
  for (const element of document.querySelectorAll("[data-theme]"))
    followTheme(element, document.body);
});
for (const link of document.querySelectorAll(".site-licences"))
  link.href = new URL("licences.txt", ROOT);

/** Registers the service worker, which browsers allow only on https and localhost. */
async function saveForOffline() {
  await solver.last; // or the solver's files would be fetched twice at once
  await navigator.serviceWorker.register(new URL("offline.js", ROOT), { updateViaCache: "none" });
  await navigator.serviceWorker.ready;
  document.body.dataset.offline = "ready";
}

document.getElementById("site-unserved").remove();
history.scrollRestoration = "manual";
await arrive({ isNewLink: mainStage.cameByLink });
setTimeout(() => saveForOffline().catch(() => {}), SAVING_DELAY);
