// Geometry on the screen, where y grows downwards.

export const dot = (u, v) => u.reduce((sum, value, i) => sum + value * v[i], 0);

export const moved = (p, direction, length) => p.map((value, i) => value + length * direction[i]);

export const between = (p, q, t) => p.map((value, i) => value + t * (q[i] - value));

export const distance = (p, q) => Math.hypot(p[0] - q[0], p[1] - q[1]);

export const middle = (points) =>
  points[0].map((_, i) => points.reduce((sum, p) => sum + p[i], 0) / points.length);

/** Gives the part of a segment inside a rectangle, or null.
 * @param {number[][]} segment @param {Box} box */
export function visiblePart([p, q], { left, top, right, bottom }) {
  let [from, to] = [0, 1];
  for (const [i, low, high] of [
    [0, left, right],
    [1, top, bottom],
  ]) {
    const change = q[i] - p[i];
    if (!change) {
      if (p[i] < low || p[i] > high) return null;
      continue;
    }
    const ends = [(low - p[i]) / change, (high - p[i]) / change];
    [from, to] = [Math.max(from, Math.min(...ends)), Math.min(to, Math.max(...ends))];
  }
  return from <= to ? [between(p, q, from), between(p, q, to)] : null;
}

/** Tells whether a point is in a rectangle.
 * @param {Box} box */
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
  const crosses = (q, k) => {
    const p = corners.at(k - 1);
    return p[1] > y !== q[1] > y && x < p[0] + ((y - p[1]) * (q[0] - p[0])) / (q[1] - p[1]);
  };
  return corners.filter(crosses).length % 2 === 1;
}
