import { wrapAngle } from "./scalar.ts";
import type { Numbers, Quat, Vec3 } from "./types.ts";

/** `"zxy"` is the matrix Rz · Rx · Ry: about Z, then the turned X, then the turned Y. */
export type EulerOrder = "xyz" | "xzy" | "yxz" | "yzx" | "zxy" | "zyx";

/** Closer to gimbal lock than this cosine, single precision cannot tell the outer angles apart. */
const LOCKED = 1e-6;

export function axesOf(order: EulerOrder): Vec3 {
  const axes = Array.from(String(order).toLowerCase(), (letter) => "xyz".indexOf(letter));
  if (axes.length === 3 && [0, 1, 2].every((axis) => axes.includes(axis))) return axes as Vec3;
  throw new Error(`An Euler order is x, y and z in any sequence, not "${order}".`);
}

/** Multiplies `q` from the right by a turn about one axis. */
export function turnAbout(q: number[], axis: number, angle: number): void {
  const next = (axis + 1) % 3;
  const last = (axis + 2) % 3;
  const sine = Math.sin(angle / 2);
  const cosine = Math.cos(angle / 2);
  const along = q[axis];
  const across = q[next];
  q[axis] = cosine * along + sine * q[3];
  q[next] = cosine * across + sine * q[last];
  q[last] = cosine * q[last] - sine * across;
  q[3] = cosine * q[3] - sine * along;
}

/** `angles` are about X, Y and Z, whatever the order. */
export function quatFromEuler(angles: Numbers, order: EulerOrder = "xyz"): Quat {
  if (typeof angles !== "object") {
    throw new Error("quatFromEuler takes its angles as a list: quatFromEuler([x, y, z]).");
  }
  const q: Quat = [0, 0, 0, 1];
  for (const axis of axesOf(order)) turnAbout(q, axis, angles[axis]);
  return q;
}

function rotationRows(q: Numbers): Vec3[] {
  const [x, y, z, w] = [q[0], q[1], q[2], q[3]];
  const s = 2 / (x * x + y * y + z * z + w * w);
  return [
    [1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
    [s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
    [s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
  ];
}

/**
 * The angles about X, Y and Z that lie nearest `base`, so that neighbouring keys interpolate well
 * (Kaplinski). In gimbal lock the first angle of the order stays as it is in `base`.
 */
export function eulerFromQuat(
  q: Numbers,
  order: EulerOrder = "xyz",
  base: Numbers = [0, 0, 0],
): Vec3 {
  const [i, j, k] = axesOf(order);
  const sign = (i + 1) % 3 === j ? 1 : -1;
  const m = rotationRows(q);
  const middleCosine = Math.hypot(m[j][k], m[k][k]);
  const first = middleCosine < LOCKED ? base[i] : Math.atan2(-sign * m[j][k], m[k][k]);
  const middle = Math.atan2(sign * m[i][k], middleCosine);
  // Undoing the first turn leaves a row that depends on the last alone, in the lock as elsewhere.
  const [cosine, sine] = [Math.cos(first), sign * Math.sin(first)];
  const last = Math.atan2(
    sign * (cosine * m[j][i] + sine * m[k][i]),
    cosine * m[j][j] + sine * m[k][j],
  );

  const stepsTo = (a: number, b: number, c: number): Vec3 => [
    wrapAngle(a - base[i]),
    wrapAngle(b - base[j]),
    wrapAngle(c - base[k]),
  ];
  const near = stepsTo(first, middle, last);
  const far = stepsTo(first + Math.PI, Math.PI - middle, last + Math.PI);
  const steps = middleCosine >= LOCKED && Math.hypot(...far) < Math.hypot(...near) ? far : near;
  const angles: Vec3 = [0, 0, 0];
  for (const [place, axis] of [i, j, k].entries()) angles[axis] = base[axis] + steps[place];
  return angles;
}
