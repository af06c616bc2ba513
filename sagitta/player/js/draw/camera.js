// From a stage's coordinates to the screen. 3D is orthographic, so parallel lines stay parallel.
import { clamp } from "../core/dom.js";
import { dot } from "./plane.js";

const LIGHT = [-0.45, 0.75, 0.48];

export class Camera {
  constructor() {
    this.reset();
  }

  reset() {
    // Turns are counted from the stage's own best view. Pans are in picture sizes.
    // Until it is `taken` by a zoom or a pan, each picture follows the action.
    this.yaw = this.pitch = this.panX = this.panY = 0;
    this.zoom = 1;
    this.taken = this.whole = false;
  }

  get isMoved() {
    return this.taken || Boolean(this.yaw || this.pitch);
  }

  /** Stops following, and shows all of the stage. */
  showWhole() {
    Object.assign(this, { zoom: 1, panX: 0, panY: 0, taken: true, whole: true });
  }

  turn(across, up) {
    this.yaw -= across;
    this.pitch = clamp(this.pitch + up, -1.9, 1.1);
  }

  /** Zooms, and keeps the point (x, y), measured like a pan, where it is. */
  zoomBy(factor, x = 0, y = 0) {
    const zoom = clamp(this.zoom * factor, 0.4, 200);
    this.panX = x - ((x - this.panX) * zoom) / this.zoom;
    this.panY = y - ((y - this.panY) * zoom) / this.zoom;
    this.zoom = zoom;
    this.pan(0, 0);
  }

  pan(x, y) {
    this.taken = true;
    const reach = 1.5 * this.zoom;
    this.panX = clamp(this.panX + x, -reach, reach);
    this.panY = clamp(this.panY + y, -reach, reach);
  }

  toString() {
    return [this.yaw, this.pitch, this.zoom, this.panX, this.panY]
      .map((v) => v.toFixed(3))
      .join(" ");
  }
}

/** Gives the screen's axes for an azimuth and an elevation. */
function basis([azimuth, elevation]) {
  const [ca, sa, ce, se] = [
    Math.cos(azimuth),
    Math.sin(azimuth),
    Math.cos(elevation),
    Math.sin(elevation),
  ];
  return { right: [-sa, ca, 0], up: [-ca * se, -sa * se, ce], eye: [ca * ce, sa * ce, se] };
}

/** Scales a story's view to the pixels of a rectangle.
 * @param {View} view @param {Box} box */
export function fitted({ centre, matrix, size, fills }, { left, top, right, bottom }) {
  const room = [(right - left) / size[0], (bottom - top) / size[1]];
  const scale = (i) => (fills ? room[i] : Math.min(...room));
  return { centre, matrix: matrix.map((row, i) => row.map((value) => value * scale(i))) };
}

/** Gives the rows of the inverse's transpose, and the determinant. */
export function cofactors(m) {
  const cross = (u, v) =>
    u.map((_, i) => u[(i + 1) % 3] * v[(i + 2) % 3] - u[(i + 2) % 3] * v[(i + 1) % 3]);
  const rows =
    m.length === 2
      ? [
          [m[1][1], -m[1][0]],
          [-m[0][1], m[0][0]],
        ]
      : m.map((_, i) => cross(m[(i + 1) % 3], m[(i + 2) % 3]));
  const determinant = dot(m[0], rows[0]);
  return { rows: rows.map((row) => row.map((value) => value / determinant)), determinant };
}

/** Maps points to the screen, through a fitted view and then the user's camera.
 * @param {Pick<View, "centre" | "matrix">} view @param {Stage} stage @param {Box} area */
export function projection({ centre, matrix }, { angles, dimension }, camera, area) {
  const solid = dimension === 3;
  const { right, up, eye } = solid
    ? basis([angles[0] + camera.yaw, angles[1] + camera.pitch])
    : { right: [1, 0], up: [0, 1] };
  const [kx, ky] = [camera.zoom, dimension === 1 ? 1 : camera.zoom];
  const x0 = area.left + (area.right - area.left) * (0.5 + camera.panX);
  const y0 = area.top + (area.bottom - area.top) * (0.5 + (dimension === 1 ? 0 : camera.panY));
  const row = (axis, k) =>
    centre.map(
      (_, i) =>
        k *
        dot(
          axis,
          matrix.map((line) => line[i]),
        ),
    );
  const [across, down] = [row(right, kx), row(up, -ky)];
  const { rows } = cofactors(matrix);
  const turned = (normal) => {
    const seen = rows.map((line) => dot(line, normal));
    const length = Math.hypot(...seen) || 1;
    return [right, up, eye ?? [0, 0]].map((axis) => dot(axis, seen) / length);
  };
  return {
    area,
    solid,
    slanted: Math.abs(matrix[0][1]) > 1e-6 * Math.abs(matrix[0][0]),
    to(point) {
      const offset = point.map((value, i) => value - centre[i]);
      return [x0 + dot(across, offset), y0 + dot(down, offset)];
    },
    from: ([x, y]) =>
      centre.map((value, i) => value + (rows[0][i] * (x - x0)) / kx - (rows[1][i] * (y - y0)) / ky),
    /** The way that a line's normal points on the screen. */
    side: (normal) =>
      turned(normal)
        .slice(0, 2)
        .map((value, i) => (i ? -value : value)),
    isBehind: ({ normals }) => Boolean(normals?.every((normal) => turned(normal)[2] > 0)),
    /** Less for a face that the light falls on. */
    shade: ({ normals }) => (normals ? 0.82 + 0.52 * dot(turned(normals[0]), LIGHT) : 0.6),
  };
}
