// A form to practise on, as a Streamlit component. Its last Check is its state.
import { followTheme } from "../core/theme.js";
import { keptAs, Practice } from "../worksheet/practice.js";

const ASK_AGAIN = 2500; // since a lost connection drops a request

export default function mount({ parentElement, data, setStateValue }) {
  const root =
    parentElement.querySelector(".sg-task-holder") ??
    parentElement.appendChild(document.createElement("div"));
  root.className = "sg-task-holder";
  const [config, reply] = [JSON.parse(data.config), JSON.parse(data.reply)];
  root.send = (asked) => setStateValue("asked", asked);
  if (root.shown !== data.config) {
    root.shown = data.config;
    const check = (typed) =>
      new Promise((resolve) => ask(root, { name: config.name, typed }, resolve));
    root.replaceChildren(document.createElement("div"));
    new Practice(root.firstChild, config, keptAs(config.name, check));
  }
  followTheme(root.firstChild, parentElement);
  requestAnimationFrame(() => followTheme(root.firstChild, parentElement));
  if (!reply || reply.id !== root.asked?.id) return;
  root.asked.resolve(reply);
  root.asked = null;
}

function ask(root, request, resolve) {
  const id = Math.random().toString(36).slice(2);
  root.asked = { id, resolve };
  const send = () => {
    if (root.asked?.id !== id || !root.isConnected) return;
    root.send({ ...request, id });
    setTimeout(send, ASK_AGAIN);
  };
  send();
}
