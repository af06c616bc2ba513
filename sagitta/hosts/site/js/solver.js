// The page's side of the worker: it is started when first needed, and asked one thing at a time.
import { ROOT, site } from "./config.js";

const QUIET_AT_FIRST = 350; // quick work shows no bar
const WINDING_UP = 4000; // after that, a cancelled worker is ended
const NO_SOLVER = "This needs the solver, and this site was built without it. Use the Sagitta app.";

class Solver {
  bar = document.getElementById("site-progress");
  last = Promise.resolve();

  constructor() {
    this.bar.querySelector("button").onclick = () => this.cancel();
  }

  /** Starts Python early. It never fails: the first question says what went wrong. */
  warmUp() {
    if (site.solver) this.inTurn(() => this.start()).catch(() => {});
  }

  /** Asks Python. `write` gives the message in its turn, or nothing if it is no longer wanted. */
  ask(write, bytes) {
    return this.inTurn(async () => {
      await this.start();
      const message = write();
      if (!message) return null;
      this.token = URL.createObjectURL(new Blob([" "]));
      const text = JSON.stringify({ id: Math.random().toString(36).slice(2), ...message });
      const reply = await this.post({ text, bytes, token: this.token }, "Working");
      if (reply.error && !message.lesson) throw new Error(reply.error);
      return reply;
    });
  }

  /** Does some work once all earlier work is done. */
  inTurn(work) {
    const { failure } = this;
    // What waits behind a start that failed, or was cancelled, does not start it again.
    const done = this.last.then(() =>
      this.failure === failure ? work() : Promise.reject(this.failure),
    );
    // One turn later, so that the asker has taken its reply before the next message is written.
    this.last = done.catch(() => {}).then(() => new Promise((resolve) => setTimeout(resolve)));
    return done;
  }

  async start() {
    if (!site.solver) throw new Error(NO_SOLVER);
    if (this.worker) return;
    const located = ([name, [path, size]]) => [name, [new URL(path, ROOT).href, size]];
    const files = Object.fromEntries(Object.entries(site.solver).map(located));
    this.worker = new Worker(files["worker.js"][0], { type: "module" });
    await this.post({ files }, "Loading the solver");
    document.body.dataset.solver = "ready";
  }

  /** Sends the worker a message, and shows progress until it replies. */
  post(message, words) {
    this.report(words, null);
    const showing = setTimeout(() => (this.bar.hidden = false), message.files ? 0 : QUIET_AT_FIRST);
    const broke = message.files
      ? "The solver could not be loaded. Check the connection, and try again, or reload the page."
      : "The solver ran into trouble, and will start afresh. What you typed is kept.";
    return new Promise((resolve, reject) => {
      this.end = (reason) => {
        this.worker.terminate();
        this.worker = null;
        delete document.body.dataset.solver;
        if (message.files) reject((this.failure = new Error(reason)));
        else reject(new Error(reason));
      };
      this.worker.onerror = () => this.end(broke);
      this.worker.onmessage = ({ data: { progress, reply, failure } }) => {
        if (progress) this.report(...progress);
        else if (failure) this.end(broke);
        else resolve(JSON.parse(reply));
      };
      this.worker.postMessage(message);
    }).finally(() => {
      for (const timer of [showing, this.ending]) clearTimeout(timer);
      URL.revokeObjectURL(this.token);
      Object.assign(this, { token: "", ending: 0, end: null });
      this.bar.hidden = true;
    });
  }

  report(words, share) {
    this.bar.firstChild.textContent = this.ending ? "Winding up…" : `${words}…`;
    const meter = this.bar.querySelector("progress");
    if (share === null) meter.removeAttribute("value");
    else meter.value = share;
  }

  cancel() {
    if (!this.end || this.ending) return;
    URL.revokeObjectURL(this.token);
    this.ending = setTimeout(
      () => this.end("This was stopped before it was done."),
      this.token ? WINDING_UP : 0,
    );
    this.report("", null);
  }

  /** Cancels a long solve, since the visitor has moved on. */
  giveWay() {
    if (this.token && !this.bar.hidden) this.cancel();
  }
}

export const solver = new Solver();
