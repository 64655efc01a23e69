import { vec3 } from "wgpu-matrix";

/** Vertex normals as the area-weighted mean of the triangles that share each vertex. */
export function smoothNormals(positions: Float32Array, indices: Uint32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  const firstEdge = vec3.create();
  const secondEdge = vec3.create();
  const face = vec3.create();

  for (let corner = 0; corner + 2 < indices.length; corner += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const origin = positions[indices[corner] * 3 + axis];
      firstEdge[axis] = positions[indices[corner + 1] * 3 + axis] - origin;
      secondEdge[axis] = positions[indices[corner + 2] * 3 + axis] - origin;
    }
    vec3.cross(firstEdge, secondEdge, face);
    for (let side = 0; side < 3; side++) {
      for (let axis = 0; axis < 3; axis++) normals[indices[corner + side] * 3 + axis] += face[axis];
    }
  }

  for (let at = 0; at < normals.length; at += 3) {
    const length = Math.hypot(normals[at], normals[at + 1], normals[at + 2]);
    if (length === 0) normals[at + 1] = 1;
    else for (let axis = 0; axis < 3; axis++) normals[at + axis] /= length;
  }
  return normals;
}
