// The catalogue: thumbnails by what they teach, and a box to search them.
import { each, esc, paint } from "./dom.js";
import { followTheme } from "./theme.js";

const searchable = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();

const card = ({ name, title, about, size, picture }) =>
  `<button type="button" data-name="${esc(name)}" title="${esc(about)}">${picture}<strong>${esc(title)}</strong><span>${esc(name)} · ${esc(size)}</span></button>`;

function narrow(root, wanted) {
  for (const button of root.querySelectorAll("button"))
    button.hidden = !searchable(`${button.textContent} ${button.title}`).includes(
      searchable(wanted.trim()),
    );
  for (const group of root.querySelectorAll("section"))
    group.hidden = !group.querySelector("button:not([hidden])");
  root.querySelector("p").hidden = Boolean(root.querySelector("section:not([hidden])"));
}

export function showGallery(root, groups, onPick) {
  root.className = "sg-typeset sg-gallery";
  followTheme(root, root.parentElement);
  const group = ({ title, cards }) =>
    `<section><h3>${esc(title)}</h3>${each(cards, card)}</section>`;
  const search =
    '<input type="search" aria-label="Search the gallery" placeholder="Search by title or id">';
  paint(root, `${search}${each(groups, group)}<p hidden>No problem matches.</p>`);
  const pick = (button) => button && onPick(button.dataset.name);
  root.oninput = ({ target }) => narrow(root, target.value);
  root.onclick = ({ target }) => pick(target.closest("button"));
  root.onkeydown = ({ key, target }) => {
    if (key !== "Enter" || !target.matches("input")) return;
    const shown = [...root.querySelectorAll("button:not([hidden])")];
    pick(shown.find(({ dataset }) => dataset.name === target.value.trim()) ?? shown[0]);
  };
}
