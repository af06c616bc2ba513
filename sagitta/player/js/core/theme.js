/** Makes the player dark where the text around it is light. */
export function followTheme(root, around) {
  if (!around.isConnected) return;
  // In a hidden frame Firefox computes no styles.
  const [red, green, blue] = getComputedStyle(around)?.color.match(/[\d.]+/g) ?? [];
  const dark = red
    ? Number(red) + Number(green) + Number(blue) > 384
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "dark" : "light";
}
