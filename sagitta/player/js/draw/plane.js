// Geometry on the screen, where y grows downwards.

export const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);

export const moved = (p, direction, length) => p.map((value, i) => value + length * direction[i]);

export const between = (p, q, t) => p.map((value, i) => value + t * (q[i] - value));

export const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

export const middle = (points) =>
  points[0].map((_, i) => points.reduce((sum, p) => sum + p[i], 0) / points.length);

/** Gives the part of a segment inside a rectangle, or null.
 * @param {number[][]} segment @param {Box} box */
export function visiblePart([p, q], box) {
  if (holds(box, p) && holds(box, q)) return [p, q];
  let from = 0;
  let to = 1;
  for (let i = 0; i < 2; i += 1) {
    const low = (i ? box.top : box.left) - p[i];
    const high = (i ? box.bottom : box.right) - p[i];
    const change = q[i] - p[i];
    if (!change && (low > 0 || high < 0)) return null;
    if (!change) continue;
    from = Math.max(from, Math.min(low / change, high / change));
    to = Math.min(to, Math.max(low / change, high / change));
  }
  return from <= to ? [between(p, q, from), between(p, q, to)] : null;
}

/** Tells whether a point is in a rectangle.
 * @param {Box} box @param {number[]} point */
export const holds = ({ left, top, right, bottom }, [x, y]) =>
  left <= x && x <= right && top <= y && y <= bottom;

/** Gives the part of a polygon inside a rectangle, by Sutherland and Hodgman's method. */
export function visibleArea(corners, box) {
  if (corners.every((corner) => holds(box, corner))) return corners;
  const walls = [
    [0, box.left, 1],
    [0, box.right, -1],
    [1, box.top, 1],
    [1, box.bottom, -1],
  ];
  return walls.reduce(
    (kept, [i, wall, inwards]) =>
      kept.flatMap((q, k) => {
        const p = kept.at(k - 1);
        const [before, after] = [inwards * (p[i] - wall), inwards * (q[i] - wall)];
        const crossing = before < 0 !== after < 0 ? [between(p, q, before / (before - after))] : [];
        return after < 0 ? crossing : [...crossing, q];
      }),
    corners,
  );
}

/** Tells whether a point is inside a polygon, by counting the sides that lie to its right. */
export function encloses(corners, [x, y]) {
  const isToTheRight = (q, k) => {
    const p = corners.at(k - 1);
    return p[1] > y !== q[1] > y && x < p[0] + ((y - p[1]) * (q[0] - p[0])) / (q[1] - p[1]);
  };
  return corners.filter(isToTheRight).length % 2 === 1;
}
