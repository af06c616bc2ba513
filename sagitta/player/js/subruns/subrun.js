// A run within a run, such as a node's, played in a window over the player.
import { esc } from "../core/dom.js";
import { LEVELS } from "../core/panels.js";

/** Tells whether a player has this subrun's steps, or a host to ask for them.
 * @param {Player} player */
export const opensSubrun = ({ config, quiz }, k) =>
  !quiz.on && Boolean(config.live || config.subruns?.[k]);

/** @param {Player} player */
export function openSubrun(player, k) {
  const open = () => player.config.subruns?.[k] && showSubrun(player, k);
  player.play(false);
  if (player.config.subruns?.[k]) open();
  else if (!player.waiting) player.send({ subrun: k }, open);
}

/** @param {Player} player */
async function showSubrun(player, k) {
  if (document.querySelector(".sg-subrun")) return;
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const { color, fontFamily } = getComputedStyle(player.root);
  dialog.className = "sg-subrun";
  dialog.dataset.theme = player.root.dataset.theme;
  Object.assign(dialog.style, { color, fontFamily });
  const root = dialog.appendChild(document.createElement("div"));
  const inner = player.another(root);
  root.dataset.theme = player.root.dataset.theme;
  const start = { hide: LEVELS[2], notation: { layout: "", decimals: player.look.decimals } };
  await inner.load({
    key: "subrun",
    data: player.config.subruns[k],
    subject: String(Math.random()),
    start,
  });
  dialog.insertAdjacentHTML(
    "afterbegin",
    `<form method="dialog"><strong>${esc(inner.show.title)}</strong><button>← Back</button></form>`,
  );
  dialog.addEventListener("close", () => {
    inner.dispose();
    dialog.remove();
    player.root.focus({ preventScroll: true });
  });
  dialog.showModal();
  root.focus();
}
