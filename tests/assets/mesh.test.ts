import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { expectNear } from "../support/scenes.ts";

const { Material, Mesh, Texture, vec3 } = minamo;
const { PI } = Math;

const pointOf = (values, vertex) => values.subarray(vertex * 3, vertex * 3 + 3);

test.each([
  ["box", minamo.boxMesh({ width: 1, height: 2, depth: 3 }), 6],
  ["sphere", minamo.sphereMesh({ radius: 2, segments: 128 }), (4 / 3) * PI * 8],
  ["cylinder", minamo.cylinderMesh({ radius: 2, height: 3, segments: 128 }), PI * 12],
  ["cone", minamo.cylinderMesh({ radius: 2, topRadius: 0, height: 3, segments: 128 }), PI * 4],
  ["capsule", minamo.capsuleMesh({ radius: 1, height: 5, segments: 128 }), PI * 3 + (4 / 3) * PI],
  ["torus", minamo.torusMesh({ radius: 2, thickness: 0.5, segments: 256 }), PI * PI],
])("a %s has the volume of its formula, and normals that face out", (_, mesh, volume) => {
  let total = 0;
  for (let corner = 0; corner < mesh.indices.length; corner += 3) {
    const [a, b, c] = [0, 1, 2].map((side) => pointOf(mesh.positions, mesh.indices[corner + side]));
    total += vec3.dot(a, vec3.cross(b, c)) / 6;
    const face = vec3.cross(vec3.subtract(b, a), vec3.subtract(c, a));
    if (vec3.length(face) < 1e-5) continue;
    expect(
      vec3.dot(vec3.normalize(face), pointOf(mesh.normals, mesh.indices[corner])),
    ).toBeGreaterThan(0.99);
  }
  expect(total / volume).toBeCloseTo(1, 2);
});

test("smooth normals follow a known surface", () => {
  const { positions, indices } = minamo.planeMesh({ width: 2, depth: 2, segments: 40 });
  const raised = positions.map((value, at) => (at % 3 === 1 ? Math.sin(positions[at - 1]) : value));
  const mesh = new Mesh({ positions: raised, indices, normals: "smooth" });
  const vertex = 41 * 20 + 30;
  expectNear(pointOf(mesh.normals, vertex), vec3.normalize([-Math.cos(0.5), 1, 0]), 1e-3);
});

const positions = [0, 0, 0, 1, 0, 0, 0, 1, 0];

test.each([
  ["needs positions", () => new Mesh({ positions: [0, 0] })],
  [
    '"roof" has the index 3, but only 3 vertices',
    () => new Mesh({ name: "roof", positions, indices: [0, 1, 3] }),
  ],
  ["do not make whole triangles", () => new Mesh({ positions, indices: [0, 1] })],
  ["has 2 numbers in uvs, but its 3 vertices need 6", () => new Mesh({ positions, uvs: [0, 0] })],
  [
    "has NaN in positions, at vertex 1",
    () => new Mesh({ positions: positions.with(4, Number.NaN) }),
  ],
  ["sphere's radius must be 0 or more", () => minamo.sphereMesh({ radius: -1 })],
  [
    'Material("rust").roughness must be a number',
    () => new Material({ name: "rust", roughness: 2 }),
  ],
  ["colorMap must be a Texture", () => new Material({ colorMap: "wall.png" })],
  ["needs 16 bytes, not 3", () => new Texture({ width: 2, height: 2, data: new Uint8Array(3) })],
])("bad data: %s", (message, create) => {
  expect(create).toThrow(message);
});
