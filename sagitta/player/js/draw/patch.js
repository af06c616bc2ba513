// Changes a picture's SVG in place. From one frame to the next most of it stays, and to make it
// all again would have the browser style and lay out every mark.

const SVG_SPACE = "http://www.w3.org/2000/svg";
// A sheet's markup is our own: its tags are closed, and each attribute is quoted and escaped.
const TAG_OR_TEXT = /<\/\w+>|<(\w+)([^>]*)>|[^<]+/g;
const IDENTITY = /(?:class|data-label)="[^"]*"/;
const SIGNS = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

const unescaped = (text) =>
  text.includes("&") ? text.replace(/&([#\w]+);/g, (_, name) => SIGNS[name]) : text;

/** Reads markup as a tree of {tag, attributes, key, text, children}. */
function treeOf(markup) {
  const open = [{ children: [], text: "" }];
  for (const [token, tag, attributes] of markup.matchAll(TAG_OR_TEXT)) {
    if (tag) {
      const key = tag + (IDENTITY.exec(attributes)?.[0] ?? "");
      const part = { tag, attributes, key, text: "", children: [] };
      open.at(-1).children.push(part);
      if (!attributes.endsWith("/")) open.push(part);
    } else if (token[0] === "<") open.pop();
    else open.at(-1).text = token;
  }
  return open[0];
}

/** Gives an element the attributes of `part`, where they differ from those of `old`. */
function setAttributes(element, part, old) {
  const pieces = part.attributes.split('"'); // a name with its =, then its value, and so on
  part.values = {};
  for (let k = 1; k < pieces.length; k += 2) {
    const name = pieces[k - 1].slice(0, -1).trim();
    part.values[name] = pieces[k];
    if (old?.values[name] !== pieces[k]) element.setAttribute(name, unescaped(pieces[k]));
  }
  for (const name in old?.values) if (!(name in part.values)) element.removeAttribute(name);
}

/** Makes a part's element, out of that of the `old` part if there is one. */
function made(part, old) {
  const element = (part.element = old?.element ?? document.createElementNS(SVG_SPACE, part.tag));
  if (part.attributes === old?.attributes) part.values = old.values;
  else setAttributes(element, part, old);
  if (part.text !== (old?.text ?? "")) element.textContent = unescaped(part.text);
  if (part.children.length || old?.children.length) patchChildren(element, part, old);
  return element;
}

function patchChildren(parent, { children }, old) {
  const unused = new Map();
  for (const child of old?.children ?? []) {
    if (unused.has(child.key)) unused.get(child.key).push(child);
    else unused.set(child.key, [child]);
  }
  const elements = children.map((child) => made(child, unused.get(child.key)?.shift()));
  for (const rest of unused.values()) for (const { element } of rest) element.remove();
  let next = parent.firstChild;
  for (const element of elements) {
    if (element === next) next = next.nextSibling;
    else parent.insertBefore(element, next);
  }
}

const shownIn = new WeakMap();

/** Makes an element hold a sheet's markup. */
export function patch(holder, markup) {
  const old = shownIn.get(holder);
  if (old?.markup === markup) return;
  const tree = treeOf(markup);
  patchChildren(holder, tree, old?.tree);
  shownIn.set(holder, { markup, tree });
}
