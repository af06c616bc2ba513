// The line at the top that says why something could not be done.
import { esc, message } from "../../../player/js/core/dom.js";
import { HOME, urlOf } from "./config.js";

/** Shows an error, or with none clears it. Alone on the page, it offers the way home. */
export function notify(error, retry, isAlone) {
  const notice = document.getElementById("site-notice");
  const again = retry ? '<button type="button">Try again</button>' : "";
  const home = isAlone ? `<a href="${esc(urlOf(HOME, ""))}">Go to the start</a>` : "";
  notice.innerHTML = error ? message("error", esc(error.message)) + again + home : "";
  if (!retry) return;
  notice.querySelector("button").onclick = () => {
    notify(null);
    retry();
  };
}
