// Shows the HTML that hosts/site/screen.py makes, and reports what is done to its controls.
import { tablesMarkup } from "../../../player/js/core/text.js";
import { followTheme } from "../../../player/js/core/theme.js";
import { keptAs, Practice } from "../../../player/js/worksheet/practice.js";
import { drawPlotly } from "./charts.js";
import { pageHere, urlOf } from "./config.js";
import { morph } from "./morph.js";
import { solver } from "./solver.js";

const isWithin = ({ left, right, top, bottom }, { clientX, clientY }) =>
  left <= clientX && clientX <= right && top <= clientY && clientY <= bottom;

export class Regions {
  openTabs = new Map();

  /** `act` gets a control, its value, and for a chart its key. */
  constructor(root, act) {
    this.root = root;
    this.act = act;
    root.addEventListener("change", ({ target }) => {
      if (target.dataset.act)
        act(target, target.type === "checkbox" ? target.checked : target.value);
    });
    root.addEventListener("submit", (event) => {
      event.preventDefault();
      if (event.target.dataset.submit)
        act(event.target, Object.fromEntries(new FormData(event.target)));
    });
    root.addEventListener("click", (event) => {
      const { target, detail } = event;
      const isRepeat = detail > 1 && !/^(un|re)do$/.test(target.dataset.act);
      if (target.matches("button[data-act]") && !isRepeat) act(target);
      if (target.matches("[data-tabs] [data-tab]"))
        this.openTab(target.closest("[data-tabs]"), target.dataset.tab);
      const isOutside =
        detail < 2 && target.matches("dialog") && !isWithin(target.getBoundingClientRect(), event);
      if (isOutside || target.matches("[data-close]")) target.closest("dialog").close();
    });
    addEventListener("pointerdown", ({ target }) => {
      this.wasByKey = false;
      this.closeMenus(target);
    });
    addEventListener("keydown", ({ key, target }) => {
      this.wasByKey = target.matches("select") && !["Enter", " "].includes(key);
      if (key === "Escape") this.closeMenus(null);
    });
  }

  closeMenus(spared) {
    for (const menu of this.root.querySelectorAll(".site-menu[open]"))
      menu.open = menu.contains(spared);
  }

  show(regions) {
    for (const region of this.root.querySelectorAll("[data-region]")) {
      const markup = regions[region.dataset.region] ?? "";
      // The next exercise has a form of its own.
      if (markup !== region.shown && region.dataset.region === "paper") region.replaceChildren();
      if (markup !== region.shown) morph(region, (region.shown = markup));
    }
    this.furnish(this.root);
    this.reset();
  }

  /** Puts back a choice that was refused. Typed text stays, to be mended. */
  reset() {
    for (const field of this.root.querySelectorAll("input[data-act]"))
      field.checked = field.defaultChecked;
    for (const option of this.root.querySelectorAll("[data-act] option"))
      option.selected = option.defaultSelected;
  }

  /** Fills in a region's tabs, links, charts, forms and typeset tables. */
  furnish(region) {
    for (const tabs of region.querySelectorAll("[data-tabs]"))
      this.openTab(tabs, this.openTabs.get(tabs.dataset.tabs));
    for (const link of region.querySelectorAll("[data-link]"))
      link.textContent = urlOf(pageHere(), link.dataset.link);
    for (const chart of region.querySelectorAll("[data-chart]:empty"))
      drawPlotly(chart, (value) => this.act(chart, value, chart.dataset.pick));
    for (const element of region.querySelectorAll("[data-task]:empty")) {
      const config = JSON.parse(element.dataset.task);
      const check = (typed) =>
        solver
          .ask(() => ({ lesson: { exercise: config.exercise, typed } }))
          .catch((error) => ({ error: error.message }));
      new Practice(element, config, keptAs(config.name, check));
      followTheme(element, document.body);
    }
    for (const element of region.querySelectorAll("[data-tables]:empty")) {
      element.innerHTML = tablesMarkup(JSON.parse(element.dataset.tables), {});
      followTheme(element, document.body);
    }
  }

  /** Shows the tab with this title, or the first if there is none. */
  openTab(tabs, wanted) {
    const titles = [...tabs.firstChild.children].map(({ dataset }) => dataset.tab);
    const title = titles.includes(wanted) ? wanted : titles[0];
    this.openTabs.set(tabs.dataset.tabs, title);
    for (const tab of tabs.querySelectorAll(":scope > * > [data-tab]"))
      tab.setAttribute("aria-pressed", tab.dataset.tab === title);
    for (const panel of tabs.querySelectorAll(":scope > [data-panel]"))
      panel.hidden = panel.dataset.panel !== title;
  }
}
