// The panel in which a problem is typed, or opened from a file.
import { site } from "./config.js";

const TYPING_PAUSE = 450;

export class ProblemText {
  panel = document.getElementById("site-editor");
  area = this.panel.querySelector("textarea");
  timer = 0;

  /** `stage` is told of text and of files. */
  constructor(stage) {
    this.stage = stage;
    const { area, panel } = this;
    area.oninput = () => {
      stage.keep({ unsent: area.value });
      panel.toggleAttribute("data-unread", true);
      clearTimeout(this.timer);
      this.timer = setTimeout(() => this.flush(), TYPING_PAUSE);
    };
    area.onblur = () => this.flush();
    const chooser = panel.querySelector("[type=file]");
    chooser.onchange = () => this.open(chooser.files[0]).finally(() => (chooser.value = ""));
    panel.ondragover = (event) =>
      event.dataTransfer.types.includes("Files") && event.preventDefault();
    panel.ondrop = (event) => {
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      this.open(file);
    };
  }

  flush() {
    if (this.timer) this.stage.send({});
  }

  stop() {
    clearTimeout(this.timer);
    this.timer = 0;
  }

  /** Sends a file to Python. One byte past the limit is enough for it to be refused. */
  async open(file) {
    if (!file) return;
    const bytes = new Uint8Array(await file.slice(0, site.mostBytes + 1).arrayBuffer());
    this.stage.send({ filename: file.name }, bytes);
  }

  /** Shows Python's text, unless more has been typed since. */
  show({ text, isDraft }, unsent) {
    this.area.hidden = text === null;
    this.area.setAttribute("aria-invalid", isDraft);
    this.panel.toggleAttribute("data-unread", typeof unsent === "string");
    const wanted = unsent ?? text ?? "";
    if (this.area.value !== wanted) this.area.value = wanted;
  }
}
