// A text area that reports what is typed as it is typed. Streamlit's own waits for Ctrl+Enter.
import { isOurs, keepUnsent, tab } from "./tab.js";

const PAUSE = 450;

export default function mount({ parentElement, data, setStateValue }) {
  if (!isOurs(data)) return;
  let area = parentElement.querySelector("textarea");
  if (!area) {
    area = parentElement.appendChild(document.createElement("textarea"));
    Object.assign(area, {
      className: "sagitta-typing",
      rows: 9,
      spellcheck: false,
      autocapitalize: "off",
    });
    area.setAttribute("aria-label", "The problem, as text");
    area.addEventListener("input", () => {
      keepUnsent(area.value);
      clearTimeout(area.timer);
      area.timer = setTimeout(() => area.report(), PAUSE);
    });
    area.addEventListener("blur", () => area.timer && area.report());
  }
  area.report = () => {
    clearTimeout(area.timer);
    area.timer = 0;
    if (tab.arriving) return; // Back has taken the text along
    setStateValue("typed", { text: area.value, revision: area.revision, visitor: data.visitor });
  };
  area.setAttribute("aria-invalid", data.invalid);
  if (area.revision !== data.revision)
    Object.assign(area, { revision: data.revision, value: data.text });
  if (area.value === data.text) keepUnsent(null);
}
