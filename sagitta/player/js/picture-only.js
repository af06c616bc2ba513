// A picture that Python has drawn, in the page's colours.
import { paint } from "./dom.js";
import { followTheme } from "./theme.js";

export default function mount({ parentElement, data }) {
  const root =
    parentElement.querySelector(".sg-typeset") ??
    parentElement.appendChild(document.createElement("div"));
  root.className = "sg-typeset sg-thumbnail";
  followTheme(root, parentElement);
  paint(root, data.svg);
}
