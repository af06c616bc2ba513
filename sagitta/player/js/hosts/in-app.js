// The player as a Streamlit component. Streamlit calls this again on new data or a new theme.
import { Player } from "../core/player.js";
import { isOurs, showView, tab } from "./tab.js";
import { followTheme } from "../core/theme.js";

export default function mount({ parentElement, data, setTriggerValue }) {
  if (!window.sagittaPlayers)
    for (const type of ["click", "keydown", "change"]) addEventListener(type, handKeysBack, true);
  const players = (window.sagittaPlayers ??= new Set());
  for (const player of players) {
    if (!player.root.isConnected) players.delete(player) && player.dispose();
  }
  const root =
    parentElement.querySelector(".sg-player") ??
    parentElement.appendChild(document.createElement("div"));
  root.player ??= new Player(root);
  players.add(root.player);
  root.player.host = (event) =>
    setTriggerValue("event", { ...event, visitor: tab.data?.visitor ?? data.visitor });
  if (data.embedded) root.style.setProperty("--height", "max(30rem, 100vh - 9.5rem)");
  else fillTheWindow(root);
  followTheme(root, parentElement);
  requestAnimationFrame(() => followTheme(root, parentElement));
  root.player.showView = showView;
  const { subject } = root.player.config ?? data;
  // A dialog that picked the problem is still closing, and hands the focus to its button.
  if (subject !== data.subject) for (const delay of [0, 300]) setTimeout(focusPlayer, delay);
  // A new session knows nothing yet, and has not heard what the player last asked.
  if (!isOurs(data) && root.player.show) root.player.unheard = true;
  else root.player.load(data);
}

/** Lets a page's own player take what the controls and messages above it leave of the window. */
function fillTheWindow(root) {
  const main = root.closest('[data-testid="stMain"]');
  if (root.filling || !main) return;
  root.filling = new ResizeObserver(() => {
    const top = root.parentElement.getBoundingClientRect().top + main.scrollTop;
    root.style.setProperty("--height", `calc(100vh - ${Math.ceil(top)}px - 0.7rem)`);
  });
  root.filling.observe(root.closest('[data-testid="stMainBlockContainer"]'));
}

/** Gives the keys back to the player once a menu or a switch above it has been used.
 * @param {KeyboardEvent} event */
function handKeysBack({ type, key, target }) {
  const picked =
    type === "keydown"
      ? key === "Enter" && target.matches("[role=combobox]")
      : target.closest("[role=option]");
  const switched = type === "change" && target.matches(".st-key-bar [type=checkbox]");
  if (picked || switched) setTimeout(focusPlayer, 30);
}

function focusPlayer() {
  const busy = document.querySelector('[role=dialog], [data-testid="stPopoverBody"]');
  if (
    !busy &&
    !document.activeElement.closest('textarea, .st-key-editor, .sg-player, [aria-expanded="true"]')
  )
    document.querySelector(".sg-player:not(.sg-embedded)")?.focus({ preventScroll: true });
}
