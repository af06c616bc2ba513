// Run in the page: whatever is covered, cut off, unlabelled, empty or overflowing.
() => {
  const faults = [];
  const inside = (a, b) =>
    a.left >= b.left - 1 &&
    a.right <= b.right + 1 &&
    a.top >= b.top - 1 &&
    a.bottom <= b.bottom + 1;
  for (const sheet of document.querySelectorAll(".sg-sheet")) {
    const frame = sheet.getBoundingClientRect();
    // A line of text is taller than its letters, so only its middle counts.
    const labels = [...sheet.querySelectorAll(":scope > [data-label] > text, .sg-number rect")].map((label) => {
      const { x, y, width, height } = label.getBBox();
      const slack = label.matches("text") ? 0.25 * height : 1;
      const [left, right, top, bottom] = [x + 1, x + width - 1, y + slack, y + height - slack];
      const corners = [[left, top], [right, top], [right, bottom], [left, bottom]].map((corner) =>
        new DOMPoint(...corner).matrixTransform(label.getScreenCTM()),
      );
      return { name: (label.closest("g") ?? label).textContent, corners };
    });
    // A label may be turned, so two are apart if one of their sides parts them.
    const parts = (a, b) =>
      a.some((p, k) => {
        const q = a[(k + 1) % 4];
        return b.every((r) => (q.x - p.x) * (r.y - p.y) - (q.y - p.y) * (r.x - p.x) <= 0);
      });
    labels.forEach((a, k) => {
      if (!a.corners.every(({ x, y }) => inside({ left: x, right: x, top: y, bottom: y }, frame)))
        faults.push(`${a.name} is cut off`);
      for (const b of labels.slice(0, k)) {
        if (!parts(a.corners, b.corners) && !parts(b.corners, a.corners))
          faults.push(`${a.name} covers ${b.name}`);
      }
    });
    // A close-up leaves the axes and the earlier path outside.
    const close = sheet.querySelector(".sg-overview");
    for (const mark of sheet.querySelectorAll(".sg-head:not(.sg-pointer), .sg-dot")) {
      const aside = close && mark.matches(".sg-path, .sg-axis, .sg-tick");
      if (!aside && !inside(mark.getBoundingClientRect(), frame))
        faults.push(`${mark.classList} is out of frame`);
    }
    if (sheet.parentElement.matches(".sg-picture") && !sheet.querySelector(":scope > svg > .sg-dot.sg-point"))
      faults.push("x is out of frame");
    for (const [shape, name] of [
      [".sg-dot.sg-point", ".sg-label.sg-point"],
      [".sg-head.sg-direction", ".sg-label.sg-direction"],
    ]) {
      if (sheet.querySelector(shape) && !sheet.querySelector(name))
        faults.push(`${shape} has no label`);
    }
  }
  for (const panel of document.querySelectorAll(".sg-words, .sg-numbers, .sg-code, .sg-legend")) {
    // An integer program has no pseudocode, and its tree stands where the numbers would.
    if (panel.closest("[hidden]")) continue;
    if (!panel.textContent.trim() && !panel.matches(".sg-tree ~ .sg-numbers")) faults.push(`${panel.className} is empty`);
    if (panel.scrollHeight > panel.clientHeight + 2 || panel.scrollWidth > panel.clientWidth + 2)
      faults.push(`${panel.className} overflows`);
  }
  return faults;
}
