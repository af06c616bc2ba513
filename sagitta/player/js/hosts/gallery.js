// The catalogue: thumbnails by what they teach, and a box to search them.
import { each, esc, paint } from "../core/dom.js";
import { forgetRecentWorks, recentWorks, resumeWork } from "./recent.js";
import { followTheme } from "../core/theme.js";

const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

const card = ({ name, title, about, size, picture }) =>
  `<button type="button" data-name="${esc(name)}" title="${esc(about)}">${picture}<strong>${esc(title)}</strong><span>${esc(name)} · ${esc(size)}</span></button>`;

const workCard = ({ id, title, when }) =>
  `<button type="button" data-work="${esc(id)}"><strong>${esc(title)}</strong><span>${esc(new Date(when).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }))}</span></button>`;

function recentGroup() {
  const works = recentWorks();
  const forget = '<button type="button" data-forget>Forget it</button>';
  if (!works.length) return "";
  return `<section class="sg-recent-works"><h3>Your recent work, in this browser ${forget}</h3>${each(works, workCard)}</section>`;
}

/** Hides the cards that do not match a search. */
function narrow(root, wanted) {
  for (const button of root.querySelectorAll("button"))
    button.hidden = !searchable(`${button.textContent} ${button.title}`).includes(
      searchable(wanted.trim()),
    );
  for (const group of root.querySelectorAll("section"))
    group.hidden = !group.querySelector("button:not([hidden])");
  for (const fold of root.querySelectorAll("details"))
    Object.assign(fold, { hidden: fold.lastChild.hidden, open: Boolean(wanted.trim()) });
  root.querySelector("p").hidden = Boolean(root.querySelector("section:not([hidden])"));
}

export function showGallery(root, groups, onPick) {
  document.querySelector(".sg-recent")?.remove(); // the gallery makes the same offer
  root.className = "sg-typeset sg-gallery";
  followTheme(root, root.parentElement);
  const group = ({ title, cards, isFolded }) =>
    isFolded
      ? `<details><summary>${esc(title)} (${cards.length})</summary><section>${each(cards, card)}</section></details>`
      : `<section><h3>${esc(title)}</h3>${each(cards, card)}</section>`;
  const search =
    '<input type="search" aria-label="Search the gallery" placeholder="Search by title or id">';
  paint(root, `${search}${recentGroup()}${each(groups, group)}<p hidden>No problem matches.</p>`);
  const pick = (button) => {
    const { name, work, forget } = button?.dataset ?? {};
    if (name) onPick(name);
    if (work) resumeWork(work);
    if (forget === undefined) return;
    forgetRecentWorks();
    showGallery(root, groups, onPick);
  };
  root.oninput = ({ target }) => narrow(root, target.value);
  root.onclick = ({ target }) => pick(target.closest("button"));
  root.onkeydown = ({ key, target }) => {
    if (key !== "Enter" || !target.matches("input")) return;
    const shown = [...root.querySelectorAll("[data-name]:not([hidden])")];
    pick(shown.find(({ dataset }) => dataset.name === target.value.trim()) ?? shown[0]);
  };
}
