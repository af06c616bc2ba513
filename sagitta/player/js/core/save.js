// The picture on the screen as a file that needs no stylesheet.
import { saveFile } from "./dom.js";

const PAINT = [
  "fill",
  "fill-opacity",
  "stroke",
  "stroke-width",
  "stroke-opacity",
  "stroke-dasharray",
  "stroke-linecap",
  "stroke-linejoin",
  "opacity",
  "paint-order",
  "font-family",
  "font-style",
  "font-weight",
  "text-anchor",
  "dominant-baseline",
];
const PNG_SCALE = 3;

const SVG = "http://www.w3.org/2000/svg";
const PARTS = ".sg-picture > svg, .sg-tree > svg, .sg-legend svg";
const WORDS = ".sg-pane-view .sg-title > *, .sg-count:not(text), .sg-legend > span";
const BORDER = 8;

function make(name, attributes) {
  const element = document.createElementNS(SVG, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  return element;
}

/** Holds a text to its width on the screen, since whoever opens the file may lack its font. */
function keepWidth(text, width) {
  text.setAttribute("textLength", width.toFixed(1));
  text.setAttribute("lengthAdjust", "spacingAndGlyphs");
}

/** Lists the lines of text in an element as the browser has broken them: {text, box, parent}. */
function linesOf(element) {
  const [lines, range] = [[], new Range()];
  const nodes = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  while (nodes.nextNode()) {
    const node = nodes.currentNode;
    let start = null;
    for (const { index, 0: word } of node.textContent.matchAll(/\S+/g)) {
      range.setStart(node, start ?? index);
      range.setEnd(node, index + word.length);
      const goesOn = start !== null && range.getClientRects().length === 1;
      if (goesOn) lines.pop();
      else range.setStart(node, (start = index));
      lines.push({
        text: String(range),
        box: range.getBoundingClientRect(),
        parent: node.parentElement,
      });
    }
  }
  return lines;
}

/** Copies an SVG with its computed styles written into it. */
function selfPainted(svg) {
  const copy = svg.cloneNode(true);
  const copies = copy.querySelectorAll("*");
  svg.querySelectorAll("*").forEach((original, k) => {
    const style = getComputedStyle(original);
    copies[k].removeAttribute("class");
    if (original.matches("text")) keepWidth(copies[k], original.getComputedTextLength());
    for (const name of PAINT)
      copies[k].setAttribute(name, style.getPropertyValue(name).replace(/calc\((.*?)\)/g, "$1"));
  });
  return copy;
}

/** Makes one SVG of every picture on the screen, with the panes' titles and the key. */
function standalone(root) {
  const seen = (selector) =>
    [...root.querySelectorAll(selector)]
      .map((element) => [element, element.getBoundingClientRect()])
      .filter(([, box]) => box.width);
  const parts = seen(PARTS);
  const lines = seen(WORDS).flatMap(([element]) => linesOf(element));
  const boxes = [...parts.map(([, box]) => box), ...lines.map(({ box }) => box)];
  const edge = (end, side) => end(...boxes.map((box) => box[side]));
  const [left, top] = [edge(Math.min, "left") - BORDER, edge(Math.min, "top") - BORDER];
  const [width, height] = [
    edge(Math.max, "right") + BORDER - left,
    edge(Math.max, "bottom") + BORDER - top,
  ].map(Math.ceil);
  const whole = make("svg", { width, height, viewBox: `0 0 ${width} ${height}` });
  whole.append(make("rect", { width, height, fill: getComputedStyle(root).backgroundColor }));
  for (const [svg, box] of parts) {
    const copy = whole.appendChild(selfPainted(svg));
    for (const [name, value] of Object.entries({
      x: box.left - left,
      y: box.top - top,
      width: box.width,
      height: box.height,
    }))
      copy.setAttribute(name, value);
  }
  for (const { text, box, parent } of lines) {
    const { color, fontSize, fontFamily, fontWeight } = getComputedStyle(parent);
    const fill = parent.matches(".sg-letter") ? getComputedStyle(root).color : color;
    const type = { "font-size": fontSize, "font-family": fontFamily, "font-weight": fontWeight };
    const place = { x: box.left - left, y: box.top + box.height / 2 - top };
    const line = make("text", { ...place, ...type, fill, "dominant-baseline": "central" });
    keepWidth(Object.assign(whole.appendChild(line), { textContent: text }), box.width);
  }
  return new Blob([new XMLSerializer().serializeToString(whole)], { type: "image/svg+xml" });
}

/** Turns an SVG into a PNG. */
async function rasterised(blob) {
  const image = new Image();
  image.src = URL.createObjectURL(blob);
  await image.decode();
  const canvas = new OffscreenCanvas(PNG_SCALE * image.width, PNG_SCALE * image.height);
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob();
}

export async function savePicture(root, name, ending) {
  const blob = standalone(root);
  const file = ending === "png" ? await rasterised(blob) : blob;
  saveFile(`${name.replace(/[^\w-]+/g, "-")}.${ending}`, file);
}
