// The Streamlit component behind tab.js. It is on every page, and shows nothing.
import { arrive, follow, tab, writeAddress } from "./tab.js";

function watch() {
  addEventListener("popstate", ({ isTrusted }) => isTrusted && arrive());
  // An answer that is still on its way would make Streamlit put the page just left back on top.
  const push = history.pushState.bind(history);
  history.pushState = (...entry) => tab.arriving || push(...entry);
  for (const type of ["pointerdown", "pagehide"]) addEventListener(type, writeAddress, true);
  // A second click would land on whatever has taken the button's place.
  const swallow = (event) =>
    event.detail > 1 && event.target.closest('[class*="st-key-once-"]') && event.stopPropagation();
  addEventListener("click", swallow, true);
  // Streamlit says nothing to a server that has come back until the next click, which it then loses.
  const app = document.querySelector("[data-test-connection-state]");
  const greet = () => app.dataset.testConnectionState === "CONNECTED" && tab.send({});
  if (app)
    new MutationObserver(greet).observe(app, { attributeFilter: ["data-test-connection-state"] });
}

export default function mount({ data, setTriggerValue }) {
  if (!tab.data) watch();
  // After Back, Streamlit must have turned the page before it carries our word.
  follow(data, (event) => setTimeout(() => setTriggerValue("event", event)));
}
