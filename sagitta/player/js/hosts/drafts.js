// Keeps what is typed in Streamlit's own fields, which a reload or a restart would empty.
import { recall, remember } from "../core/memory.js";

const FIELDS = "textarea, input[type=text]:not([role=combobox])";

/** Puts text in a field as if typed. React hears only the browser's setter, and sends at a blur. */
function retype(field, text) {
  Object.getOwnPropertyDescriptor(Object.getPrototypeOf(field), "value").set.call(field, text);
  field.dispatchEvent(new Event("input", { bubbles: true }));
  setTimeout(() => field.dispatchEvent(new FocusEvent("focusout", { bubbles: true })));
}

export default function mount({ parentElement, data: { key } }) {
  const holder = parentElement.closest(`.st-key-${key}`);
  const drafts = () => recall(key, "sessionStorage") ?? {};
  const labelOf = (field) => field.getAttribute("aria-label");
  const seen = new WeakSet();
  const restore = () => {
    for (const field of holder.querySelectorAll(FIELDS)) {
      const text = !seen.has(field) && drafts()[labelOf(field)];
      if (text && !field.value) retype(field, String(text));
      seen.add(field);
    }
  };
  holder.oninput = ({ target }) =>
    target.matches(FIELDS) &&
    remember(key, { ...drafts(), [labelOf(target)]: target.value }, "sessionStorage");
  holder.watcher?.disconnect();
  holder.watcher = new MutationObserver(restore); // the fields come one by one
  holder.watcher.observe(holder, { childList: true, subtree: true });
  restore();
}
