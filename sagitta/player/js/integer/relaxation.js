// One relaxation of an integer run, solved step by step in a window over the player.
import { esc } from "../core/dom.js";
import { LEVELS } from "../core/panels.js";

/** Tells whether a player has this relaxation's steps, or a host to ask for them.
 * @param {Player} player */
export const opensRelaxation = ({ config, quiz }, k) =>
  !quiz.on && Boolean(config.live || config.relaxations?.[k]);

/** @param {Player} player */
export function openRelaxation(player, k) {
  const open = () => player.config.relaxations?.[k] && showRelaxation(player, k);
  player.play(false);
  if (player.config.relaxations?.[k]) open();
  else if (!player.waiting) player.send({ relaxation: k }, open);
}

/** @param {Player} player */
async function showRelaxation(player, k) {
  if (document.querySelector(".sg-relaxation")) return;
  const dialog = document.body.appendChild(document.createElement("dialog"));
  const { color, fontFamily } = getComputedStyle(player.root);
  dialog.className = "sg-relaxation";
  dialog.dataset.theme = player.root.dataset.theme;
  Object.assign(dialog.style, { color, fontFamily });
  const root = dialog.appendChild(document.createElement("div"));
  const inner = player.another(root);
  root.dataset.theme = player.root.dataset.theme;
  const start = { hide: LEVELS[2], notation: { layout: "", decimals: player.look.decimals } };
  await inner.load({
    key: "relaxation",
    data: player.config.relaxations[k],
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
