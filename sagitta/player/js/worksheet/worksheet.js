// A student's homework. It keeps what is typed, and saves it as a hand-in.
// teaching/homework/files.py gives `config`.
import { saveFile } from "../core/dom.js";
import { recall, remember } from "../core/memory.js";
import { followTheme } from "../core/theme.js";
import { askWho } from "./class-list.js";
import { faultIn, TaskForms } from "./task-forms.js";

const MOST_FILE_BYTES = 300000;

class Worksheet {
  /** `paper` has `code`, `name`, `stem` and `tasks`. */
  constructor(root, format, paper) {
    this.root = root;
    this.heading = { ...format, code: paper.code, name: paper.name };
    this.filename = `${paper.stem}-hand-in.json`;
    this.name = `homework-${paper.code}`;
    this.forms = new TaskForms(root.querySelector(".sg-tasks"), paper.tasks, () => this.keep());
    const [footer, picker] = [root.querySelector("footer"), root.querySelector("[type=file]")];
    footer.hidden = false;
    footer.querySelector("[data-action=save]").onclick = ({ detail }) => detail < 2 && this.save();
    footer.querySelector("[data-action=open]").onclick = () => picker.click();
    picker.onchange = () => this.open(picker.files[0]).finally(() => (picker.value = ""));
    // The same file is open in another tab.
    addEventListener("storage", ({ key }) => key === `sagitta-${this.name}` && this.recall());
    this.recall();
  }

  recall() {
    const stored = recall(this.name);
    this.saved = stored?.saved ?? "";
    this.forms.resume(stored);
    this.keep();
  }

  /** Stores the work, and says how it stands. */
  keep(message = "") {
    const [{ answers }, { saved }] = [this.forms, this];
    const isKept = remember(this.name, { ...this.forms.work, saved });
    const state = !saved
      ? "When you are done, save it, and hand in the file that you get."
      : saved === JSON.stringify(answers)
        ? `Look for ${this.filename} among your downloads, and hand that in.`
        : "It has changed since you saved it. Save it again before you hand it in.";
    const doubts = this.root.querySelectorAll('[aria-invalid="true"]');
    const warning = doubts.length ? ` Dotted: ${doubts.length}. ${faultIn(doubts[0])}` : "";
    // On a file's address, what is stored may belong to that path alone.
    const keeping = !isKept
      ? "This browser cannot keep your work, so save often."
      : location.protocol === "file:"
        ? "Only a saved file is sure to keep your work."
        : "This browser keeps your work for now.";
    const copy = this.root.querySelector("footer details");
    copy.hidden = !saved;
    if (saved) copy.querySelector("textarea").value = this.handIn();
    this.root.querySelector("[role=status]").textContent =
      message || `${keeping} ${state}${warning}`;
  }

  handIn() {
    const { answers } = this.forms;
    return JSON.stringify({ ...this.heading, saved: new Date().toISOString(), answers });
  }

  /** Downloads the hand-in. A page is not told whether that happened: a frame may drop it. */
  save() {
    saveFile(this.filename, new Blob([this.handIn()], { type: "application/json" }));
    this.saved = JSON.stringify(this.forms.answers);
    this.keep();
  }

  /** Takes up the work in a saved hand-in. */
  async open(file) {
    const { format, code, version } = this.heading;
    const text = file.size > MOST_FILE_BYTES ? "" : await file.text();
    const found = await new Response(text).json().catch(() => null);
    if (found?.format !== format || found.version > version)
      return this.keep(`${file.name} is no hand-in that this page can open.`);
    if (found.code !== code) return this.keep(`${file.name} belongs to another worksheet.`);
    this.forms.replace(found.answers, "go back to the work before that file");
    this.saved = JSON.stringify(this.forms.answers);
    this.keep(`Opened ${file.name}.`);
  }
}

const worksheetRoot = document.getElementById("sagitta");
const worksheetConfig = JSON.parse(document.getElementById("sagitta-config").textContent);
followTheme(worksheetRoot, document.body);
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () =>
  followTheme(worksheetRoot, document.body),
);
new Worksheet(
  worksheetRoot,
  worksheetConfig.handIn,
  worksheetConfig.paper ?? (await askWho(worksheetRoot, worksheetConfig)),
);
