// Pointing at a constraint anywhere in a player lights it everywhere.

export function watchPointing(player, signal) {
  const point = (number) => {
    if (number !== player.pointed) Object.assign(player, { pointed: number }).redraw();
  };
  // Only a pointer that moves: one at rest must not light whatever a step brings under it.
  const onMove = ({ target, buttons }) =>
    buttons || point(Number(target.closest("[data-constraint]")?.dataset.constraint) || 0);
  player.root.addEventListener("pointermove", onMove, { signal });
  player.root.addEventListener("pointerleave", () => point(0), { signal });
}

export function lightPointed({ root, pointed }) {
  for (const element of root.querySelectorAll(".sg-lit")) element.classList.remove("sg-lit");
  for (const element of root.querySelectorAll(`[data-constraint="${pointed}"]`))
    element.classList.add("sg-lit");
}
