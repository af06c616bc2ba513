// Finds a student's paper in the file for a whole class. teaching/homework/class_list.py makes the list.
import { unpack } from "../core/dom.js";
import { recall, remember } from "../core/memory.js";

const NOT_LISTED =
  "That is not on the class list. Check it, or try your email address, your student number or your full name.";
const NO_CRYPTO = "This page cannot look you up from here. Download it, and open the file.";

/** Gives a name or an id without its case, accents, signs, leading zeros or order of words. */
function spelling(text) {
  const bare = text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  if (bare.includes("@")) return bare.trim();
  const words = bare.match(/[\p{L}\p{N}]+/gu) ?? [];
  return words
    .map((word) => word.replace(/^0+/, "") || "0")
    .sort()
    .join(" ");
}

/** Gives the paper that a name or an id opens, or null. */
async function paperFor(typed, { class: packed, salt, rounds }) {
  const bytes = (text) => new TextEncoder().encode(text);
  const key = await crypto.subtle.importKey("raw", bytes(spelling(typed) || " "), "PBKDF2", false, [
    "deriveBits",
  ]);
  const how = { name: "PBKDF2", hash: "SHA-256", salt: bytes(salt), iterations: rounds };
  const bits = new DataView(await crypto.subtle.deriveBits(how, key, 128));
  const hex = (number) => number.toString(16).padStart(16, "0");
  const { lookup, papers } = await unpack(packed);
  const [place, masked] = lookup[hex(bits.getBigUint64(0))] ?? [];
  if (!masked) return null;
  const code = hex(BigInt(`0x${masked}`) ^ bits.getBigUint64(8));
  const stem = `${typed.replace(/[^\p{L}\p{N}]+/gu, "-").slice(0, 40)}-${code.slice(0, 6)}`;
  return { code, name: typed, stem, tasks: papers[place] };
}

/** Asks who the student is until a paper is found. The tab remembers that, and no other. */
export function askWho(root, config) {
  const [form, store] = [root.querySelector(".sg-who"), `who-${config.salt}`];
  const [box, alert] = [form.querySelector("input"), form.querySelector("[role=alert]")];
  return new Promise((resolve) => {
    async function look(typed) {
      const paper = crypto.subtle && (await paperFor(typed, config));
      alert.textContent = paper ? "" : crypto.subtle ? NOT_LISTED : NO_CRYPTO;
      if (!paper) return;
      remember(store, typed, "sessionStorage");
      form.remove();
      root.querySelector("bdi").textContent = typed;
      const other = root.querySelector("header").appendChild(document.createElement("button"));
      other.textContent = "Not you?";
      other.onclick = () => {
        remember(store, null, "sessionStorage");
        location.reload();
      };
      resolve(paper);
    }
    form.onsubmit = (event) => {
      event.preventDefault();
      look(box.value.trim());
    };
    const known = recall(store, "sessionStorage");
    if (known) look(known);
  });
}
