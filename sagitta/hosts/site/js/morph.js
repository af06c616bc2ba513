// Changes a region into new HTML in place. So a click that has begun, an open menu, the focus and
// what is being typed all outlast a reply.

const OWN_STATE = ["open", "hidden", "aria-pressed", "data-theme"];
const FILLED_IN = "[data-tables], [data-link], [data-chart]"; // by regions.js, from those attributes

/** Gives the key by which an old node is matched with a new one. */
function identity(node) {
  if (!node.dataset) return node.nodeName;
  const { act, key, submit, tabs, panel, tables, link } = node.dataset;
  const within = node.matches("label, fieldset") && node.querySelector("[data-act]")?.dataset.act;
  return String([node.nodeName, node.type, act, key, submit, tabs, panel, tables, link, within]);
}

function morphChildren(parent, fresh) {
  const unused = new Map();
  for (const node of parent.childNodes) {
    const key = identity(node);
    if (unused.has(key)) unused.get(key).push(node);
    else unused.set(key, [node]);
  }
  const wanted = [...fresh.childNodes].map((node) => {
    const twin = unused.get(identity(node))?.shift();
    return twin ? morphNode(twin, node) : node;
  });
  for (const node of [...unused.values()].flat()) node.remove();
  wanted.forEach(
    (node, k) =>
      parent.childNodes[k] === node || parent.insertBefore(node, parent.childNodes[k] ?? null),
  );
}

function morphNode(node, fresh) {
  if (!node.dataset) return Object.assign(node, { nodeValue: fresh.nodeValue });
  if (node.matches(FILLED_IN)) return node;
  if (node.type === "text" && node.defaultValue !== fresh.defaultValue)
    node.value = fresh.defaultValue;
  for (const name of new Set([...node.getAttributeNames(), ...fresh.getAttributeNames()])) {
    const value = fresh.getAttribute(name);
    if (OWN_STATE.includes(name) || value === node.getAttribute(name)) continue;
    if (value === null) node.removeAttribute(name);
    else node.setAttribute(name, value);
  }
  morphChildren(node, fresh);
  return node;
}

export function morph(region, markup) {
  const template = Object.assign(document.createElement("template"), { innerHTML: markup });
  morphChildren(region, template.content);
}
