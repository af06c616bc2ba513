// The player in an exported page.
import { Player } from "../core/player.js";
import { followTheme } from "../core/theme.js";

const page = document.getElementById("sagitta");
followTheme(page, document.body);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
  followTheme(page, document.body),
);
new Player(page).load(JSON.parse(document.getElementById("sagitta-config").textContent));
