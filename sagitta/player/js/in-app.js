// The player as a Streamlit component. Streamlit calls this again on new data or a new theme.
import { Player } from "./player.js";
import { isOurs, showView } from "./tab.js";
import { followTheme } from "./theme.js";

export default function mount({ parentElement, data, setTriggerValue }) {
  const players = (window.sagittaPlayers ??= new Set());
  for (const player of players) {
    if (!player.root.isConnected) players.delete(player) && player.dispose();
  }
  const root =
    parentElement.querySelector(".sg-player") ??
    parentElement.appendChild(document.createElement("div"));
  root.player ??= new Player(root);
  players.add(root.player);
  root.player.host = (event) => setTriggerValue("event", event);
  root.style.setProperty("--height", data.height);
  followTheme(root, parentElement);
  requestAnimationFrame(() => followTheme(root, parentElement));
  root.player.showView = showView;
  // A new session knows nothing yet, and has not heard what the player last asked.
  if (!isOurs(data) && root.player.show) root.player.unheard = true;
  else root.player.load(data);
}
