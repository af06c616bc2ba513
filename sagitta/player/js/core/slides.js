// Inside a slide of reveal.js, the player has the clicker from its first step to its last.

const isFramed = window.parent !== window;

/** `way` is next or prev. A page that is no slide show takes no notice. */
export function turnSlide(way) {
  if (isFramed) window.parent.postMessage(JSON.stringify({ method: way }), "*");
}

export function watchSlides(player, signal) {
  const onMessage = ({ source, data }) => {
    if (!isFramed || source !== window.parent || player.config?.embedded) return;
    if (data === "slide:start") {
      window.focus();
      player.root.focus({ preventScroll: true });
    } else if (data === "slide:stop" && document.hasFocus()) {
      player.play(false);
      player.present(false);
      window.parent.focus();
    }
  };
  addEventListener("message", onMessage, { signal });
}
