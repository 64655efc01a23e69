import { Mesh, sphereMesh } from "minamo";

/** A direction's x and y, the feature's width and height, and metres outward. Mirrored in x. */
const FEATURES = [
  [0, -0.02, 0.075, 0.2, 0.011],
  [0, -0.2, 0.095, 0.095, 0.017],
  [0.13, -0.25, 0.06, 0.05, 0.006],
  [0.3, 0.22, 0.24, 0.07, 0.005],
  [0.32, 0.08, 0.2, 0.1, -0.012],
  [0.33, 0.06, 0.12, 0.05, 0.008],
  [0.48, -0.16, 0.22, 0.16, 0.005],
  [0, -0.42, 0.19, 0.045, 0.008],
  [0, -0.465, 0.23, 0.014, -0.005],
  [0, -0.51, 0.16, 0.04, 0.008],
  [0, -0.72, 0.24, 0.12, 0.014],
];

/** A life-sized head with closed eyes, facing +Z. */
export function headMesh(): Mesh {
  const { positions, indices } = sphereMesh({ radius: 1, segments: 224 });
  const shaped = new Float32Array(positions.length);
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at, at + 3);
    let lift = 0;
    for (const [left, up, width, height, amount] of z > 0 ? FEATURES : []) {
      lift += amount * Math.exp(-(((Math.abs(x) - left) / width) ** 2) - ((y - up) / height) ** 2);
    }
    const jaw = 1 - 0.25 * Math.min(0, y) ** 2;
    shaped.set([x * (0.078 * jaw + lift), y * (0.11 + lift), z * (0.092 + lift)], at);
  }
  return new Mesh({ positions: shaped, indices, normals: "smooth" });
}
