// Presses a download button for the visitor, once its file is ready.

const TRIES = 50;
const pressed = (window.sagittaPressed ??= new Set());

export default function mount({ data: { key, token } }) {
  const press = (tries) => {
    const button = document.querySelector(`.st-key-${key} button`);
    if (button) button.click();
    else if (tries) setTimeout(() => press(tries - 1), 100);
  };
  if (!pressed.has(token)) press(pressed.add(token) && TRIES);
}
