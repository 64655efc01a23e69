import { mat4, quat, vec3 } from "wgpu-matrix";
import type { Numbers, Quat, Vec3 } from "./types.ts";

/** Applied to a point as scale, then rotation, then position. */
export interface Trs {
  position: Vec3;
  rotation: Quat;
  scale: Vec3;
}

/** The column-major matrix that scales, then rotates, then translates. */
export function composeMatrix(
  position: Numbers,
  rotation: Numbers,
  scale: Numbers,
  out: Float32Array = mat4.create(),
): Float32Array {
  mat4.fromQuat(rotation as Quat, out);
  mat4.scale(out, scale as Vec3, out);
  for (let axis = 0; axis < 3; axis++) out[12 + axis] = position[axis];
  return out;
}

/** Shear is lost, and a mirror becomes a negative x scale. */
export function decomposeMatrix(matrix: Float32Array): Trs {
  const scale: Vec3 = mat4.getScaling(matrix, [0, 0, 0] as Vec3);
  if (mat4.determinant(matrix) < 0) scale[0] = -scale[0];
  const rotation: Quat = [0, 0, 0, 1];
  if (!scale.includes(0)) {
    quat.fromMat(mat4.scale(matrix, vec3.inverse(scale)), rotation);
    quat.normalize(rotation, rotation);
  }
  return { position: [matrix[12], matrix[13], matrix[14]], rotation, scale };
}

/** The rotation that points −Z along `direction`, with +Y as near to `up` as it can be. */
export function lookRotation(direction: Numbers, up: Numbers = [0, 1, 0]): Quat {
  const forward = vec3.normalize(direction as Vec3);
  if (vec3.lengthSq(forward) === 0) return [0, 0, 0, 1];
  let upward = up as Vec3;
  if (vec3.lengthSq(vec3.cross(forward, upward)) < 1e-9) {
    upward = Math.abs(forward[2]) < 0.9 ? [0, 0, forward[1] < 0 ? -1 : 1] : [0, 1, 0];
  }
  return quat.fromMat(mat4.cameraAim([0, 0, 0], forward, upward), [0, 0, 0, 1] as Quat);
}
