// A lesson in an exported page, which holds all that its blocks ask for.
import { standingAlone } from "../lessons/lessons.js";

const view = JSON.parse(document.getElementById("sagitta-config").textContent);
const lessons = standingAlone(document.getElementById("sagitta"), view);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => lessons.show(view));
