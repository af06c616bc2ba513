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
 * @param {{title?: string, pressed?: unknown, disabled?: boolean, value?: unknown}} [more] */
export function button(action, label, { title = "", pressed, disabled, value = "" } = {}) {
  const state = pressed === undefined ? "" : ` aria-pressed="${Boolean(pressed)}"`;
  const hint = title ? ` title="${esc(title)}"` : "";
  const name = title && label.startsWith("<svg") ? ` aria-label="${esc(title)}"` : "";
  const data = `data-action="${action}" data-value="${esc(value)}"`;
  return `<button type="button" ${data}${state}${hint}${name}${disabled ? " disabled" : ""}>${label}</button>`;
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
