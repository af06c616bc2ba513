// Run in the page: controls that are off the screen or cover each other, and text that is cut off.
/* eslint no-restricted-properties: off -- this runs only in the tests' Chromium */
(mayScroll) => {
  const faults = [];
  const nameOf = (element) => (element.ariaLabel ?? element.textContent).trim().slice(0, 40);
  const isSeen = (element) =>
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
    element.getBoundingClientRect().width > 2 &&
    !element.closest('.sg-unseen, [data-testid="stSidebar"], [aria-hidden="true"]');
  const scrolls = (style, side) => ["auto", "scroll"].includes(style[side]);
  const measured = new Map(); // texts share most of what is around them
  const measure = (element) => {
    if (!measured.has(element)) {
      const style = getComputedStyle(element);
      const mustFit = element.matches(".sg-words, .sg-legend, .sg-fork, .sg-reason");
      const isPanel = !mustFit && (scrolls(style, "overflowX") || scrolls(style, "overflowY"));
      const clips = mustFit || !(style.overflow === "visible" || style.display === "contents");
      measured.set(element, { isPanel, box: clips && element.getBoundingClientRect() });
    }
    return measured.get(element);
  };
  const around = (element) => (element ? [element, ...around(element.parentElement)] : []);
  const inPanel = (element, side) =>
    around(element.parentElement).some(
      (each) => !each.matches('main, [data-testid="stMain"]') && scrolls(getComputedStyle(each), side),
    );

  for (const control of document.querySelectorAll("button, summary, select, input, textarea, a")) {
    if (!isSeen(control)) continue;
    const { left, right, top, bottom } = control.getBoundingClientRect();
    if ((left < -1 || right > innerWidth + 1) && !inPanel(control, "overflowX"))
      faults.push(`“${nameOf(control)}” is beside the screen`);
    if ((top < -1 || bottom > innerHeight + 1) && !mayScroll && !inPanel(control, "overflowY"))
      faults.push(`“${nameOf(control)}” is below the screen`);
  }

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = new Range();
  while (texts.nextNode()) {
    const { parentElement, textContent } = texts.currentNode;
    if (!textContent.trim() || parentElement.closest("svg, textarea, option") || !isSeen(parentElement))
      continue;
    range.selectNode(texts.currentNode);
    const text = range.getBoundingClientRect();
    const slack = 0.3 * parseFloat(getComputedStyle(parentElement).fontSize);
    // Text that a panel scrolls to is not lost, but a reason or a key must be read at a glance.
    for (let holder = parentElement; holder; holder = holder.parentElement) {
      const { isPanel, box } = measure(holder);
      if (isPanel) break;
      if (!box) continue;
      if (text.right > box.right + 2 || text.bottom > box.bottom + slack || text.top < box.top - slack)
        faults.push(`“${textContent.trim().slice(0, 40)}” is cut off by ${holder.className || holder.tagName}`);
    }
  }

  for (const bar of document.querySelectorAll(".sg-controls")) {
    const own = [...bar.querySelectorAll(".sg-toggles button:not(.sg-menu > div *)")];
    if (own.length > 6) faults.push(`the bar has ${own.length} controls`);
    const rows = bar.offsetHeight / bar.querySelector(".sg-counter").offsetHeight;
    if (rows > 2.4 && !bar.closest(".sg-narrow")) faults.push("the bar takes two rows");
  }
  for (const key of document.querySelectorAll(".sg-legend")) {
    const [own, body] = [key, key.closest(".sg-player")].map((each) => getComputedStyle(each).fontSize);
    if (parseFloat(own) < 0.849 * parseFloat(body)) faults.push("the key has shrunk");
  }
  const main = document.querySelector('main, [data-testid="stMain"]');
  if (main.scrollWidth > main.clientWidth + 1) faults.push("the page scrolls sideways");
  return [...new Set(faults)];
}
