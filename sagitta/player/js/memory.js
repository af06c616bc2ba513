// What the browser remembers from one visit to the next.

export function recall(name) {
  try {
    return JSON.parse(localStorage.getItem(`sagitta-${name}`));
  } catch {
    return null;
  }
}

export function remember(name, value) {
  try {
    localStorage.setItem(`sagitta-${name}`, JSON.stringify(value));
  } catch {
    // Storage is full or forbidden. The link still holds it.
  }
}
