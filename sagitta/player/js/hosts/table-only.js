// Typeset tables outside a player, such as the problem as it was understood.
import { paint } from "../core/dom.js";
import { richText, tablesMarkup } from "../core/text.js";
import { followTheme } from "../core/theme.js";

export default function mount({ parentElement, data }) {
  const root =
    parentElement.querySelector(".sg-typeset") ??
    parentElement.appendChild(document.createElement("div"));
  root.className = "sg-typeset";
  followTheme(root, parentElement);
  const { text, tables } = JSON.parse(data.json);
  paint(root, (text.length ? `<p>${richText(text, {})}</p>` : "") + tablesMarkup(tables, {}));
}
