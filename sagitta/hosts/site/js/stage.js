// Every page but Lessons. A screen was built beforehand, or comes from hosts/site/session.py.
import { showGallery } from "../../../player/js/hosts/gallery.js";
import { saveFile } from "../../../player/js/core/dom.js";
import { recall, remember } from "../../../player/js/core/memory.js";
import { Player } from "../../../player/js/core/player.js";
import { keepRecent, watchRecent } from "../../../player/js/hosts/recent.js";
import { withoutRepeats } from "../../../player/js/core/request.js";
import { followTheme } from "../../../player/js/core/theme.js";
import { fetchData, pageHere, queryOf, ROOT, site, urlOf } from "./config.js";
import { notify } from "./notice.js";
import { lastingKeys, namesNothing, prebuiltScreen } from "./prebuilt.js";
import { ProblemText } from "./problem-text.js";
import { Regions } from "./regions.js";
import { solver } from "./solver.js";

const ADDRESS_DELAY = 120; // browsers limit how often the address may be written
const TAB_STORE = `site ${ROOT.pathname}`;

export class Stage {
  root = document.getElementById("site-stage");
  regions = new Regions(this.root, (control, value, key) => this.act(control, value, key));
  text = new ProblemText(this);
  screen = null;
  pending = 0; // messages that have yet to be answered
  visit = {}; // another for each arrival, so that a late reply to the last is not shown
  cameByLink = watchRecent(ROOT.pathname, TAB_STORE);
  /** Across a reload: {stored: Python's history; unsent: text that it may not have; isDraft; editing} */
  past = recall(TAB_STORE, "sessionStorage") ?? {};

  /** `go` takes a page and a query. */
  constructor(go) {
    this.go = go;
    this.root.addEventListener("change", ({ target }) => {
      if (!target.matches("[data-editing]")) return;
      this.keep({ editing: target.checked });
      this.showEditor();
    });
    this.root.addEventListener(
      "click",
      ({ target }) => target.matches("[data-gallery]") && this.openGallery(),
    );
    for (const type of ["pointerdown", "pagehide"])
      addEventListener(type, () => this.writeAddress(), true);
  }

  /** Updates what this tab keeps across a reload. */
  keep(changes) {
    remember(TAB_STORE, Object.assign(this.past, changes), "sessionStorage");
    if (changes.unsent) keepRecent(this.screen?.tab.work, changes.unsent);
  }

  leave() {
    this.text.stop();
    this.player?.play(false);
    this.player?.request.drop();
    for (const dialog of this.root.querySelectorAll("dialog")) dialog.close();
    Object.assign(this, { visit: {}, address: null });
    solver.giveWay();
  }

  /** Shows the address's screen. It `isNewLink` from outside, and the menu `carriesText`. */
  async arrive({ isNewLink = false, carriesText = false }) {
    const [{ visit, past }, page] = [this, pageHere()];
    if (isNewLink) this.keep({ editing: false });
    if (namesNothing(page, location.search))
      history.replaceState({}, "", urlOf(page, queryOf(site.welcome[page])));
    const hasText = past.isDraft || this.hasUnsent;
    const hasRules = carriesText && /[?&](method|options|enter|add)=/.test(location.search);
    const hasOwn = page === "compare" && (recall("book") || hasRules);
    const isPythons = site.solver && (this.screen?.tab.visitor || hasText || hasOwn);
    if (page !== this.screen?.tab.page) this.root.hidden = true;
    const built = !isPythons && (await prebuiltScreen(page, location.search).catch(notify));
    if (visit !== this.visit || built === undefined) return;
    if (built) this.show(built, true);
    else this.send({ arrive: true, newLink: isNewLink, carriesText });
  }

  /** Gives what session.py needs to take over from another session, or from none. */
  tab() {
    this.writeAddress();
    const { visitor, seen = { opening: "", revision: 0 }, stored } = this.screen?.tab ?? {};
    return {
      page: pageHere(),
      address: location.search,
      visitor,
      seen,
      stored: this.past.stored ?? stored,
      book: recall("book") ?? undefined,
      unsent: this.past.unsent,
    };
  }

  /** Sends Python a message, with any text that it has yet to see, and shows the reply. */
  async send(message, bytes) {
    this.text.stop();
    const { visit } = this;
    if (!message.event) solver.giveWay();
    let sent;
    const write = () => {
      sent = this.past.unsent;
      const isWanted = visit === this.visit && (this.hasUnsent || Object.keys(message).length);
      return isWanted && { ...message, tab: { ...this.tab(), newLink: message.newLink } };
    };
    this.pending += 1;
    try {
      const reply = await solver.ask(write, bytes);
      if (reply && "file" in reply) return reply.file && deliver(...reply.file);
      if (!reply || visit !== this.visit) return reply && this.keep({ stored: reply.tab.stored });
      if (this.past.unsent === sent) this.keep({ unsent: null });
      this.show(reply, message.arrive);
    } catch (error) {
      if (visit !== this.visit) return;
      if (message.event) this.player.giveUp();
      this.regions.reset();
      if (message.arrive) this.root.hidden = true;
      notify(
        error,
        site.solver && !message.event && (() => this.send(message, bytes)),
        message.arrive,
      );
    } finally {
      this.pending -= 1;
    }
  }

  get hasUnsent() {
    return typeof this.past.unsent === "string";
  }

  /** Does what a control asks: by a screen that was built if there is one, or else by Python. */
  async act(control, value, act = control.dataset.act ?? control.dataset.submit) {
    const { page, visitor, query } = this.screen.tab;
    const keys = Object.fromEntries(new URLSearchParams(query));
    const ofProblem = {
      card: () => site.cards[page][value],
      "ready-made": () => site.cards["ready-made"][value],
      problem: () => queryOf({ ...keys, problem: site.members[value] ?? value }),
    }[act];
    const wanted = ofProblem?.();
    // After the mouse, the keys step again. After a key, they go on through the menu.
    if (control.matches("#site-stage > * > label > select") && !this.regions.wasByKey)
      this.player?.root.focus({ preventScroll: true });
    const isUntouched = !visitor && !this.hasUnsent && !this.pending;
    const view = lastingKeys(this.address?.keys);
    if (wanted && isUntouched && (await prebuiltScreen(page, wanted).catch(() => null)))
      this.go(page, queryOf([...new URLSearchParams(wanted), ...view]));
    else this.send({ act, value, inDialog: Boolean(control.closest("dialog")) });
  }

  show(screen, isArrival) {
    const { tab, regions, isDraft, isVisit } = screen;
    if (isVisit && !isArrival) {
      this.writeAddress();
      history.pushState({}, "", urlOf(tab.page, tab.query));
    }
    notify(null);
    this.root.hidden = false;
    this.root.dataset.page = tab.page;
    this.regions.show(regions);
    this.text.show(screen, this.past.unsent);
    if (!tab.visitor) this.offerUndo(screen);
    if (tab.visitor)
      this.keep({
        stored: tab.stored,
        query: tab.query,
        isDraft,
        editing: this.past.editing || (isDraft && !this.screen?.isDraft),
      });
    this.screen = screen;
    if (tab.book) remember("book", tab.book);
    this.showEditor();
    const dialog = document.querySelector("#site-dialog");
    if (!regions.dialog) dialog.close();
    else if (!dialog.open) dialog.showModal();
    this.followAddress(tab.query, this.address?.query === tab.query ? this.address.keys : "");
    this.showPlayer(screen.player);
    dispatchEvent(new Event("sagitta-shown"));
  }

  /** Enables Undo and Redo on a screen that was built, which knows nothing of the tab's history. */
  offerUndo({ tab, player }) {
    if (!this.past.stored || !site.solver) return;
    const { place, entries } = JSON.parse(this.past.stored.history);
    const hasMovedOn = this.past.query !== tab.query;
    const [canUndo, canRedo] = [hasMovedOn || place > 0, !hasMovedOn && place < entries.length - 1];
    this.root.querySelector('[data-act="undo"]')?.toggleAttribute("disabled", !canUndo);
    this.root.querySelector('[data-act="redo"]')?.toggleAttribute("disabled", !canRedo);
    this.root.querySelector('[data-region="undo"]').shown = null; // so that it is drawn again
    if (player) Object.assign(player, { canUndo, canRedo });
  }

  showEditor() {
    const toggle = this.root.querySelector("[data-editing]");
    this.text.panel.hidden = !(
      site.solver &&
      toggle &&
      (toggle.checked = Boolean(this.past.editing))
    );
    if (!this.text.panel.hidden) solver.warmUp();
  }

  showPlayer(config) {
    const holder = document.getElementById("site-player");
    holder.hidden = !config;
    if (!config) return this.player?.request.drop();
    if (config.key !== this.playerKey) {
      this.player?.dispose();
      holder.innerHTML = "<div></div>";
      this.player = new Player(holder.querySelector("div"));
      this.playerKey = config.key;
      this.player.host = withoutRepeats((event) => this.send({ event }));
      this.player.showView = (query, keys) =>
        query === this.address?.query && this.followAddress(query, keys);
    }
    followTheme(this.player.root, document.body);
    this.player.load(config);
  }

  followAddress(query, keys) {
    this.address = { query, keys };
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.writeAddress(), ADDRESS_DELAY);
  }

  writeAddress() {
    if (!this.address || this.screen.tab.page === "experiments") return;
    const url = urlOf(
      this.screen.tab.page,
      [this.address.query, this.address.keys].filter(Boolean).join("&"),
    );
    if (url !== location.href) history.replaceState({}, "", url);
    keepRecent(this.screen.tab.work, this.past.unsent);
  }

  async openGallery() {
    const [dialog, groups] = [
      document.querySelector("#site-gallery"),
      await fetchData(site.gallery).catch(notify),
    ];
    if (!groups || dialog.open) return;
    dialog.showModal();
    showGallery(dialog.lastChild, groups, (name) => {
      dialog.close();
      this.act(this.root.querySelector('[data-act="problem"]'), name, "card");
    });
    dialog.querySelector("input").focus();
  }
}

/** Saves a file that Python has written, and shows its notes. */
function deliver(name, text, notes) {
  saveFile(name, new Blob([text]));
  const words = document.querySelector("#site-dialog[open]") ? "dialog-trouble" : "trouble";
  const region = document.querySelector(`[data-region="${words}"]`);
  if (notes.length) region.textContent = region.shown = notes.join(" ");
}
