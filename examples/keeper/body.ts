import { cylinderMesh, type Mesh, planeMesh, sphereMesh, torusMesh, type Vec3, vec3 } from "minamo";
import { JOINTS, jointIndex, SIDES } from "./skeleton.ts";

export type Finish = "shell" | "paint" | "rubber" | "visor" | "eyes" | "lamp";

export interface Part {
  finish: Finish;
  positions: number[];
  normals: number[];
  indices: number[];
  joints: number[];
  weights: number[];
}

type Shaper = (point: Vec3, normal: Vec3) => [point: Vec3, normal: Vec3];

/** Half the height over which one joint hands the skin on to the next. */
const BLEND = 0.05;

/** `chain` runs from the top down; each joint after the first takes over below its own height. */
function influence(chain: string[], y: number): { joints: number[]; weights: number[] } {
  const joints = chain.map(jointIndex);
  const weights = [1, 0, 0, 0];
  for (let link = 1; link < joints.length; link++) {
    const pivot = JOINTS[Math.max(joints[link - 1], joints[link])].position[1];
    const t = Math.min(Math.max((pivot - y) / (2 * BLEND) + 0.5, 0), 1);
    weights[link] = weights[link - 1] * t * t * (3 - 2 * t);
    weights[link - 1] -= weights[link];
  }
  return { joints: weights.map((weight, at) => (weight > 0 ? joints[at] : 0)), weights };
}

function part(finish: Finish, mesh: Mesh, centre: Vec3, chain: string[], shape?: Shaper): Part {
  const indices = [...mesh.indices];
  const built: Part = { finish, positions: [], normals: [], indices, joints: [], weights: [] };
  for (let at = 0; at < mesh.positions.length; at += 3) {
    const read = (values?: Float32Array): Vec3 => [...(values?.subarray(at, at + 3) ?? [])] as Vec3;
    const source: [Vec3, Vec3] = [read(mesh.positions), read(mesh.normals)];
    const [point, normal] = shape?.(...source) ?? source;
    const position = vec3.add(point, centre);
    const { joints, weights } = influence(chain, position[1]);
    built.positions.push(...position);
    built.normals.push(...vec3.normalize(normal));
    built.joints.push(...joints);
    built.weights.push(...weights);
  }
  return built;
}

/** A superellipsoid: a ball at `squareness` 2, and ever more of a box above it. */
function blob(finish: Finish, centre: Vec3, radii: Vec3, chain: string[], squareness = 2): Part {
  const segments = Math.max(...radii) > 0.12 ? 32 : 16;
  return part(finish, sphereMesh({ radius: 1, segments }), centre, chain, (point) => {
    const size = point.reduce((sum, value) => sum + Math.abs(value) ** squareness, 0);
    const slope = (value: number): number => Math.sign(value) * Math.abs(value) ** (squareness - 1);
    return [
      point.map((value, axis) => (value * radii[axis]) / size ** (1 / squareness)) as Vec3,
      point.map((value, axis) => slope(value) / radii[axis]) as Vec3,
    ];
  });
}

/** A sheet rolled into an upright tube, with enough rings to bend smoothly. */
function hose(x: number, top: number, bottom: number, radius: number, chain: string[]): Part {
  const centre: Vec3 = [x, (top + bottom) / 2, 0];
  return part("rubber", planeMesh({ segments: 12 }), centre, chain, ([around, , down]) => {
    const normal: Vec3 = [Math.sin(around * 2 * Math.PI), 0, Math.cos(around * 2 * Math.PI)];
    return [[normal[0] * radius, down * (bottom - top), normal[2] * radius], normal];
  });
}

export const EYE_HEIGHT = 1.25;

export function buildBody(): Part[] {
  const torso = ["Spine", "Hips"];
  const head = ["Head"];
  return [
    blob("shell", [0, 0.8, 0], [0.185, 0.22, 0.145], torso, 2.8),
    blob("paint", [0, 0.62, 0], [0.18, 0.085, 0.142], torso, 2.8),
    blob("paint", [0, 0.85, -0.16], [0.125, 0.13, 0.07], torso, 4),
    blob("rubber", [0, 0.83, 0.14], [0.062, 0.062, 0.03], ["Spine"]),
    blob("lamp", [0, 0.83, 0.153], [0.044, 0.044, 0.028], ["Spine"]),
    part(
      "paint",
      torusMesh({ radius: 0.1, thickness: 0.038, segments: 20 }),
      [0, 1.03, 0],
      ["Chest"],
    ),
    blob("shell", [0, 1.24, 0], [0.25, 0.19, 0.2], head, 3),
    blob("visor", [0, 1.24, 0.11], [0.195, 0.125, 0.105], head, 3.6),
    part(
      "rubber",
      cylinderMesh({ radius: 0.01, height: 0.13, segments: 8 }),
      [0, 1.48, 0],
      ["Antenna"],
    ),
    blob("lamp", [0, 1.56, 0], [0.035, 0.035, 0.035], ["Antenna"]),
    ...SIDES.flatMap(([side, x]) => [
      blob("eyes", [0.078 * x, EYE_HEIGHT, 0.209], [0.028, 0.045, 0.012], head, 2.6),
      blob("paint", [0.245 * x, 1.24, 0], [0.035, 0.075, 0.075], head, 2.4),
      blob("paint", [0.225 * x, 0.95, 0], [0.062, 0.062, 0.062], [`${side}Arm`]),
      hose(0.235 * x, 0.95, 0.6, 0.033, [`${side}Arm`, `${side}ForeArm`]),
      blob("shell", [0.235 * x, 0.57, 0], [0.052, 0.068, 0.058], [`${side}Hand`], 2.4),
      hose(0.1 * x, 0.58, 0.1, 0.044, [`${side}UpLeg`, `${side}Leg`]),
      blob("shell", [0.1 * x, 0.17, 0], [0.062, 0.085, 0.062], [`${side}Leg`], 2.8),
      blob("paint", [0.1 * x, 0.055, 0.035], [0.072, 0.055, 0.12], [`${side}Foot`], 3),
    ]),
  ];
}
