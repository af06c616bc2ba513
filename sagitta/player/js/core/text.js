// A story's sentences and tables as HTML, with formulas in MathML. See story/text/tree.py.
import { each, esc } from "./dom.js";
import { termsWriter } from "./terms.js";

export const ROLES = {
  w: "working",
  e: "entering",
  l: "leaving",
  o: "opposing",
  v: "violated",
  t: "tight",
  c: "conflict",
  r: "redundant",
  n: "absent",
  i: "idle",
};
const RELATIONS = "=≈<>≤≥≠←";

/** Opens up the rows in a formula's atoms. */
const opened = (atoms) =>
  atoms.flatMap((atom) => (atom[0] === "row" ? opened(atom.slice(1)) : [atom]));

/** @param {Look} look */
const isRounded = (atom, look) =>
  atom?.[0] === "q" && atom[3] && (look.decimals || atom[1] === null);

/** Writes a number in MathML, as a fraction or a decimal.
 * @param {any[]} atom @param {Look} look */
function quantity([, fraction, decimal], look) {
  const written = look.decimals || fraction === null ? decimal : fraction;
  const sign = written.startsWith("−") ? '<mo lspace="0" rspace="0">−</mo>' : "";
  const size = written.replace(/^−/, "");
  const [top, bottom] = size.split("/");
  const [digits, power] = size.split("e");
  let body = `<mn>${esc(size)}</mn>`;
  if (bottom) body = `<mfrac><mn>${esc(top)}</mn><mn>${esc(bottom)}</mn></mfrac>`;
  if (power) {
    const factor = digits === "1" ? "" : `<mn>${esc(digits)}</mn><mo lspace="0" rspace="0">·</mo>`;
    body = `${factor}<msup><mn>10</mn><mn>${esc(power)}</mn></msup>`;
  }
  return `<mrow>${sign}${body}</mrow>`;
}

/** Writes a multiple of a letter, with the letter above the bar of a fraction.
 * @param {any[]} atom @param {Look} look */
function multiple([, [, fraction, decimal], letter], look) {
  const [top, bottom] = (look.decimals || fraction === null ? decimal : fraction).split("/");
  const above = `<mrow>${top === "1" ? "" : quantity(["q", null, top], look)}${atomMarkup(letter, look)}</mrow>`;
  return bottom ? `<mfrac>${above}<mn>${esc(bottom)}</mn></mfrac>` : above;
}

/** @param {Look} look */
function atomMarkup(atom, look) {
  const parts = () => each(atom.slice(1), (part) => atomMarkup(part, look));
  switch (atom[0]) {
    case "q":
      return quantity(atom, look);
    case "times":
      return multiple(atom, look);
    case "i":
      return `<mi mathvariant="normal" class="sg-symbol">${esc(atom[1])}</mi>`;
    case "name":
      return `<mtext class="sg-name">${esc(atom[1])}</mtext>`;
    case "n":
      return `<mn>${esc(atom[1])}</mn>`;
    case "o":
      return `<mo lspace="0" rspace="0" stretchy="false" largeop="false">${esc(atom[1])}</mo>`;
    case "sub":
      return `<msub>${parts()}</msub>`;
    case "sup":
      if (atom[1][0] !== "sub") return `<msup>${parts()}</msup>`;
      return `<msubsup>${each([atom[1][1], atom[1][2], atom[2]], (part) => atomMarkup(part, look))}</msubsup>`;
    default:
      return `<mrow>${parts()}</mrow>`;
  }
}

/** Writes a formula in MathML, which does not wrap, so a long one is cut after its signs.
 * @param {Look} look */
function formulaMarkup(row, look) {
  const atoms = opened(row);
  const pieces = [""];
  atoms.forEach((atom, k) => {
    const before = atoms[k - 1];
    const sign = atom[0] === "o" ? atom[1] : "";
    const follows = before ? before[0] !== "o" || ")‖…′".includes(before[1]) : look.continued;
    const spaced = sign && (RELATIONS.includes(sign) || ("+−".includes(sign) && follows));
    if (spaced || sign === ",") {
      const written = sign === "=" && isRounded(atoms[k + 1], look) ? "≈" : sign;
      pieces[pieces.length - 1] +=
        `<mo lspace="${spaced ? 0.22 : 0}em" rspace="0.22em">${esc(written)}</mo>`;
      if (atoms.length > 12) pieces.push("");
    } else {
      pieces[pieces.length - 1] += atomMarkup(atom, look);
    }
  });
  return each(pieces.filter(Boolean), (piece) => `<math>${piece}</math>`);
}

/** Writes a constraint's circled number, in the colour of its role.
 * @param {Look} look */
export function badge(number, look) {
  const role = ROLES[look.roles?.[number - 1]] ?? "idle";
  return `<span class="sg-badge sg-${role}" data-constraint="${Number(number)}"><span class="sg-unseen">constraint </span>${Number(number)}</span>`;
}

/** Writes a sentence as HTML.
 * @param {Look} look */
export function richText(text, look) {
  let markup = "";
  let held = false;
  const words = termsWriter(look);
  text.forEach((node, k) => {
    if (typeof node === "string") {
      // Punctuation stays on the line of the formula before it.
      markup += held ? `${esc(node[0])}</span>${words(node.slice(1))}` : words(node);
      held = false;
    } else if (node[0] === "blank") {
      markup += look.blank(node[1]);
    } else if (node[0] === "b") {
      markup += `<strong>${esc(node[1])}</strong>`;
    } else {
      const piece = node[0] === "c" ? badge(node[1], look) : formulaMarkup(node.slice(1), look);
      held = typeof text[k + 1] === "string" && /^[.,:;?]/.test(text[k + 1]);
      const last = Math.max(0, piece.lastIndexOf("<math>"));
      markup += held ? `${piece.slice(0, last)}<span class="sg-held">${piece.slice(last)}` : piece;
    }
  });
  return markup;
}

/** @param {Table} table @param {Look} look */
export function tableMarkup(table, look) {
  // Its rows may hold the user's own words, which are no terms.
  const inside = { ...look, continued: table.style === "dictionary", terms: null };
  const cell = (tag) => (text, k) => {
    const name = text.length ? tag : "td";
    const classes = [
      k === table.column && "sg-pivot",
      table.rules?.includes(k) && "sg-ruled",
      k === table.aside && "sg-aside",
    ].filter(Boolean);
    const written = richText(text, tag === "th" || k === table.aside ? look : inside);
    return `<${name}${classes.length ? ` class="${classes.join(" ")}"` : ""}>${written}</${name}>`;
  };
  const row = ({ cells, style, constraint, turn, point, vary }) => {
    const target = [
      constraint && ` data-constraint="${Number(constraint)}"`,
      point !== undefined && ` data-action="corner" data-value="${Number(point)}" tabindex="0"`,
      vary && ` data-action="vary" data-value="${esc(vary)}" title="What if this changed?"`,
    ]
      .filter(Boolean)
      .join("");
    const classes = [
      style && `sg-row-${esc(style)}`,
      turn > look.lastTurn && "sg-row-to-come",
      turn !== undefined && turn === look.lastTurn && "sg-row-at-hand",
    ].filter(Boolean);
    return `<tr class="${classes.join(" ")}"${target}>${each(cells, cell("td"))}</tr>`;
  };
  const over = table.over ? `<tr class="sg-over">${each(table.over, cell("td"))}</tr>` : "";
  const head = table.head.length
    ? `<thead>${over}<tr>${each(table.head, cell("th"))}</tr></thead>`
    : "";
  const title = table.title.length
    ? `<div class="sg-heading">${richText(table.title, look)}</div>`
    : "";
  const note = table.note?.length ? `<p class="sg-note">${richText(table.note, look)}</p>` : "";
  const isList =
    !table.style && !table.head.length && table.rows.every(({ cells }) => cells.length === 1);
  const body = isList
    ? each(table.rows, ({ cells }) => `<p>${richText(cells[0], look)}</p>`)
    : `<table>${head}<tbody>${each(table.rows, row)}</tbody></table>`;
  const shows = table.shows ? ` data-shows="${esc(table.shows)}"` : "";
  return `<div class="sg-table sg-${isList ? "list" : esc(table.style ?? "grid")}"${shows}>${title}${body}${note}</div>`;
}

/** @param {Table[]} tables @param {Look} look */
export const tablesMarkup = (tables, look) => each(tables, (table) => tableMarkup(table, look));

/** @param {Frame} frame */
export const fullTitle = ({ title, beat }) => (beat ? `${title}: ${beat}` : title);
