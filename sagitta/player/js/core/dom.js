// Markup is built as strings. Whatever comes from a story goes through `esc` first.

const ENTITIES = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** Escapes text for HTML. */
export const esc = (text) => String(text).replace(/[&<>"']/g, (sign) => ENTITIES[sign]);

/** Renders each item, and joins the markup. */
export const each = (items, render) => items.map(render).join("");

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

const painted = new WeakMap();

/** Replaces an element's content, unless it is the same, and says whether it did. */
export function paint(element, markup) {
  if (painted.get(element) === markup) return false;
  painted.set(element, markup);
  element.innerHTML = markup;
  return true;
}

// The sizes of type to try, for each level of what is left out (see text.css).
const FITTINGS = [
  [1, 0.92, 0.85],
  [1, 0.92, 0.85, 0.78, 0.72],
  [0.92, 0.78, 0.72, 0.66],
].flatMap((sizes, sparing) => sizes.map((size) => [size, sparing]));

/** Shrinks a panel's type a little, and leaves out what it can spare, until it fits or must scroll. */
export function shrinkToFit(element) {
  const grows = element.closest(".sg-narrow"); // on a phone, a panel takes the height it needs
  for (const [size, sparing] of FITTINGS) {
    element.dataset.sparing = sparing;
    element.style.fontSize = size === 1 ? "" : `calc(var(--type, 1em) * ${size})`;
    const tooTall = !grows && element.scrollHeight > element.clientHeight + 1;
    if (!tooTall && element.scrollWidth <= element.clientWidth + 1) return;
  }
  // It scrolls in any case, so it may as well be legible.
  element.style.fontSize = "calc(var(--type, 1em) * 0.85)";
}

/** Writes a button for one of the player's actions.
 * @param {string} action @param {string} label
 * @param {{title?: string, name?: string, pressed?: unknown, expanded?: boolean, disabled?: boolean, value?: unknown}} [more] */
export function button(action, label, more = {}) {
  const { title = "", pressed, expanded, disabled, value = "" } = more;
  const name = more.name ?? (label.startsWith("<svg") && title);
  const attributes = [
    pressed !== undefined && `aria-pressed="${Boolean(pressed)}"`,
    expanded !== undefined && `aria-expanded="${expanded}"`,
    title && `title="${esc(title)}"`,
    name && `aria-label="${esc(name)}"`,
    disabled && "disabled",
  ].filter(Boolean);
  return `<button type="button" data-action="${action}" data-value="${esc(value)}" ${attributes.join(" ")}>${label}</button>`;
}

/** Has the browser save a file. */
export function saveFile(name, blob) {
  const link = document.createElement("a");
  Object.assign(link, { download: name, href: URL.createObjectURL(blob) }).click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** Decodes the gzipped JSON in base64 that Python packs. */
export async function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (sign) => sign.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

/** Writes a message of a kind: note, right, wrong, warning or error. */
export const message = (kind, markup) =>
  `<div class="sagitta-message sagitta-${kind}" role="${kind === "error" ? "alert" : "status"}">${markup}</div>`;
