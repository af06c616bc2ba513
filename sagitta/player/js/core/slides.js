// Inside a slide of reveal.js, the player has the clicker from its first step to its last.

const isFramed = window.parent !== window;

/** Asks the slide show around the page for its `next` or `prev` slide, if there is one. */
export function turnSlide(way) {
  if (isFramed) window.parent.postMessage(JSON.stringify({ method: way }), "*");
}

/** @param {Player} player @param {AbortSignal} signal */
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
