// The Lessons page as a Streamlit component. Its open requests are its state, so none is lost.
import { Lessons } from "../lessons/lessons.js";

const ASK_AGAIN = 2500;

/** Carries a lesson's requests to Streamlit, and its replies back. */
class Courier {
  root = null;
  send = null;
  open = new Map(); // by block: a later request for one takes the place of the earlier

  ask(request) {
    return new Promise((resolve) => {
      const id = Math.random().toString(36).slice(2);
      const waiting = [...(this.open.get(request.line)?.waiting ?? []), resolve];
      this.open.set(request.line, { id, request, waiting });
      this.sendIn(0);
    });
  }

  /** Sends the open requests, again and again, since a lost connection drops them. */
  sendIn(pause) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const asked = [...this.open.values()].map(({ id, request }) => [id, request]);
      if (!asked.length || !this.root.isConnected) return;
      this.send(Object.fromEntries(asked));
      this.sendIn(ASK_AGAIN);
    }, pause);
  }

  /** Hands each reply to whoever waits for it. */
  take(replies) {
    for (const [line, { id, waiting }] of this.open) {
      if (!replies[id]) continue;
      this.open.delete(line);
      for (const resolve of waiting) resolve(replies[id]);
    }
  }
}

export default function mount({ parentElement, data, setStateValue, setTriggerValue }) {
  const root =
    parentElement.querySelector(".sg-lessons") ??
    parentElement.appendChild(document.createElement("div"));
  if (!root.lessons) {
    window.sagittaLessons?.dispose();
    root.courier = new Courier();
    root.lessons = window.sagittaLessons = new Lessons(root, {
      ask: (request) => root.courier.ask(request),
      move: (where) => root.move(where),
      scroller: () => document.querySelector('[data-testid="stMain"]'),
    });
  }
  root.move = (where) => setTriggerValue("move", where);
  Object.assign(root.courier, { root, send: (asked) => setStateValue("asked", asked) });
  const view = JSON.parse(data.view);
  if (view.id !== root.lessons.view?.id) root.courier.open.clear();
  root.lessons.show(view);
  requestAnimationFrame(() => root.lessons.view?.id === view.id && root.lessons.show(view));
  root.courier.take(JSON.parse(data.replies));
}
