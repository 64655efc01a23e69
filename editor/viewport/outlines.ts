// The shapes of lights, cameras and colliders, as lines.

import { mat4, type Vec3, vec3 } from "minamo";
import { builtInName } from "minamo/editing";
import type { Fields } from "../scene/document.ts";
import { toVec3 } from "./view-camera.ts";

type Lines = Vec3[][];
type Numbers = Record<string, number>;

/** About one of the three axes. */
export function circle(axis: number, radius: number, centre: Vec3 = [0, 0, 0]): Vec3[] {
  return Array.from({ length: 49 }, (_, step) => {
    const point: Vec3 = [...centre];
    point[(axis + 1) % 3] += radius * Math.cos((step * Math.PI) / 24);
    point[(axis + 2) % 3] += radius * Math.sin((step * Math.PI) / 24);
    return point;
  });
}

const CORNERS = [
  [-1, -1],
  [1, -1],
  [1, 1],
  [-1, 1],
  [-1, -1],
];
const frame = (x: number, y: number, z: number): Vec3[] =>
  CORNERS.map(([a, b]) => [a * x, b * y, z]);
const joined = (near: Vec3[], far: Vec3[]): Lines => [
  near,
  far,
  ...near.map((point, at) => [point, far[at]]),
];
const ball = (radius: number, x = 0): Lines =>
  [0, 1, 2].map((axis) => circle(axis, radius, [x, 0, 0]));
const reachOf = (range: unknown): number => (typeof range === "number" ? range : 10);

function cone({ range, angle }: Numbers, x = 0): Lines {
  const reach = reachOf(range);
  const rim = circle(2, reach * Math.sin(angle), [x, 0, -reach * Math.cos(angle)]);
  return [rim, ...[0, 12, 24, 36].map((step): Vec3[] => [[x, 0, 0], rim[step]])];
}

function swept(length: number, shapeAt: (x: number) => Lines): Lines {
  return [
    ...shapeAt(-length / 2),
    ...shapeAt(length / 2),
    [
      [-length / 2, 0, 0],
      [length / 2, 0, 0],
    ],
  ];
}

/** By component. `scale` is the entity's, which lengths and sizes follow and ranges do not. */
const SHAPES: Record<string, (values: Numbers, scale: Vec3) => Lines> = {
  PointLight: ({ range }) => ball(reachOf(range)),
  SpotLight: (values) => cone(values),
  CapsuleLight: ({ range, length }, [x]) => swept(length * x, (at) => ball(reachOf(range), at)),
  WedgeLight: (values, [x]) => swept(values.length * x, (at) => cone(values, at)),
  BoxLight({ size }: Fields, scale) {
    const [x, y, z] = vec3.scale(vec3.multiply(size as Vec3, scale), 0.5);
    return joined(frame(x, y, z), frame(x, y, -z));
  },
  DirectionalLight: () => joined(frame(0.25, 0.25, 0), frame(0.25, 0.25, -2)),
  Camera(values) {
    const isFlat = (values as Fields).projection === "orthographic";
    const half = isFlat ? values.height / 2 : 1.5 * Math.tan(values.fov / 2);
    const near = isFlat ? half : 0;
    return joined(frame((near * 16) / 9, near, 0), frame((half * 16) / 9, half, -1.5));
  },
};

export const OUTLINED = Object.keys(SHAPES);

/** Only one whose size is given. The rest fit the mesh, which can be seen. */
function colliderLines({ shape, size, radius, height, offset }: Fields): Lines {
  const [x, y, z] = (size as Vec3).map((side) => side / 2);
  const ends = [-1, 1].map((side) =>
    circle(1, Number(radius), [0, (side * Number(height)) / 2, 0]),
  );
  const tube = [...ends, ...[0, 12, 24, 36].map((step) => ends.map((end) => end[step]))];
  const shapes: Record<string, Lines> = {
    box: joined(frame(x, y, z), frame(x, y, -z)),
    sphere: ball(Number(radius)),
    capsule: tube,
    cylinder: tube,
  };
  const lines = shapes[String(shape)] ?? [];
  return lines.map((line) => line.map((point) => toVec3(vec3.add(point, offset as Vec3))));
}

const placed = (lines: Lines, matrix: Float32Array): Lines =>
  lines.map((line) => line.map((point) => toVec3(vec3.transformMat4(point, matrix))));

export function outlinesOf(
  components: Record<string, Fields>,
  worldFromLocal: Float32Array,
): Lines {
  const scale = toVec3(mat4.getScaling(worldFromLocal));
  if (scale.includes(0)) return [];
  const rigid = mat4.scale(worldFromLocal, vec3.inverse(scale));
  const shapes = OUTLINED.flatMap((name) => {
    const values = components[builtInName(name)];
    return values ? SHAPES[name](values as Numbers, scale) : [];
  });
  const solid = components[builtInName("Collider")];
  const collider = solid ? colliderLines(solid) : [];
  return [...placed(shapes, rigid), ...placed(collider, worldFromLocal)];
}
