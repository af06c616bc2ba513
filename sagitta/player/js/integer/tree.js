// The tree of branch and bound. export/picture/tree.py draws the same on paper.
import { esc } from "../core/dom.js";
import { showChart } from "../draw/pictures.js";

const [BOX_ACROSS, BOX_DOWN] = [7.4, 4.1]; // a box's room, in em
const [BOX_WIDTH, BOX_HEIGHT] = [6.9, 2.3];
const LARGEST_TREE = 1.35;

/** Shows a frame's tree. A node for which `opens` is true can be clicked.
 * @param {Player} player @param {TreeView} tree @param {(node: number) => boolean} opens */
export function showTree(element, player, tree, opens = () => false) {
  const nodes = tree.boxes.map(({ branch, lines, note }) => [branch, ...lines, note].join(" "));
  return showChart(element, `The tree: ${nodes.join("; ")}`, (sheet) =>
    drawTree(sheet, tree, player.look.decimals, opens),
  );
}

/** @param {Sheet} sheet @param {TreeView} tree */
function drawTree(sheet, { boxes, size: [across, down], note }, decimals, opens) {
  const top = (note || boxes[0].branch ? 2 : 0.2) * sheet.em;
  const [width, height] = [sheet.width / across, (sheet.height - top) / (down - 0.12)];
  const em = Math.min(LARGEST_TREE * sheet.em, width / BOX_ACROSS, height / BOX_DOWN);
  const [column, row] = [Math.min(width, 1.35 * BOX_ACROSS * em), Math.min(height, 5.4 * em)];
  const left = (sheet.width - across * column) / 2;
  const half = BOX_HEIGHT / 2;
  /** @param {number[]} place */
  const centre = ([x, y], lower = 0) => [
    left + (x + 0.5) * column,
    top + y * row + (half + lower) * em,
  ];
  const text = (words, at, style, size, room = BOX_ACROSS) => {
    const fitting = Math.min(size, (room * sheet.em) / sheet.textWidth(words, 1));
    return sheet.textAt(words, at, style, (fitting * em) / sheet.em);
  };
  if (note)
    sheet.shapes.push(sheet.textAt(`↑ ${note}`, [0, 0.5 * sheet.em], "sg-tick sg-flush", 0.8));
  for (const { at, under } of boxes)
    if (under) sheet.line([centre(under, half), centre(at, -half)], "sg-thread");
  for (const box of boxes) {
    const { at, under = at, node, branch } = box;
    const [x, y] = centre(at, -half);
    const lines = (decimals && box.rounded) || box.lines;
    const place = `x="${(x - (BOX_WIDTH * em) / 2).toFixed(1)}" y="${y.toFixed(1)}"`;
    const size = `width="${(BOX_WIDTH * em).toFixed(1)}" height="${(BOX_HEIGHT * em).toFixed(1)}"`;
    const arc = [
      (2 * x + centre(under)[0]) / 3,
      y - Math.max((row - BOX_HEIGHT * em) / 3, 0.6 * em),
    ];
    const parts = [
      `<rect ${place} ${size} rx="${(0.3 * em).toFixed(1)}"/>`,
      ...lines.map((line, k) =>
        text(line, centre(at, k - (lines.length - 1) / 2), "sg-in-box", 0.88, BOX_WIDTH - 0.1),
      ),
      box.note ? text(box.note, centre(at, half + 0.5), "sg-fate", 0.76) : "",
      branch ? text(branch, arc, "sg-added", 0.82, 0.64 * BOX_ACROSS) : "",
    ];
    const action =
      node !== undefined && opens(node) ? ` data-action="subrun" data-value="${Number(node)}"` : "";
    const hint = action && "<title>Click to see its relaxation solved, step by step.</title>";
    const style = `sg-node sg-node-${esc(box.fate)}${box.now ? " sg-node-now" : ""}`;
    sheet.shapes.push(`<g class="${style}"${action}>${hint}${parts.join("")}</g>`);
  }
}
