// What the browser remembers from one visit to the next, or in "sessionStorage" across a reload.

/** Reads a value from the browser's storage, or gives null. */
export function recall(name, storage = "localStorage") {
  try {
    return JSON.parse(window[storage].getItem(`sagitta-${name}`));
  } catch {
    return null;
  }
}

/** Stores a value in the browser. Gives false where storage is full or forbidden. */
export function remember(name, value, storage = "localStorage") {
  try {
    window[storage].setItem(`sagitta-${name}`, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}

/** Tells whether this page was opened by a reload. */
export const wasReloaded = () =>
  performance.getEntriesByType("navigation")[0]?.toJSON().type === "reload";
