// Capsules that fit a model's meshes.
import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Pose } from "../../animation/pose.ts";
import { Deformed } from "../../animation/rig.ts";
import { AnimatedNode } from "../../animation/sockets.ts";
import type { Armature } from "../../assets/armature.ts";
import type { Mesh } from "../../assets/mesh.ts";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS } from "../../assets/skeleton.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS, mat4FromAffine } from "../../math/affine.ts";
import type { Vector } from "../../math/rotations.ts";
import { clamp } from "../../math/scalar.ts";
import { composeMatrix } from "../../math/trs.ts";
import { getDescendants, getParent } from "../../transform/hierarchy.ts";
import { matrixBetween, meshOf } from "../shapes/sources.ts";
import type { Capsule, Segment } from "./anatomy.ts";

/** Of one mesh. Beyond this, vertices are skipped evenly. */
const MOST_VERTICES = 6000;
const FEWEST_POINTS = 8;
/** The share of points on each side that may lie outside, as an antenna or a strap does. */
const STRAYS = 0.03;
/** Of the radius that the body's proportions give. */
const [THINNEST, THICKEST] = [0.5, 4];

type Visit = (row: number, point: Vector) => void;

function matricesOf({ skeleton, local }: Pose): Float32Array[] {
  const matrices: Float32Array[] = [];
  for (const [row, parent] of skeleton.parents.entries()) {
    const part = (offset: number): Float32Array =>
      local.subarray(row * POSE_FLOATS_PER_JOINT + offset);
    const { position, rotation, scale } = POSE_OFFSETS;
    const matrix = composeMatrix(part(position), part(rotation), part(scale));
    matrices.push(parent < 0 ? matrix : mat4.multiply(matrices[parent], matrix));
  }
  return matrices;
}

/** `bindingOf` gives the joint that a vertex moves with, and the matrix that takes it to model space. */
function visitMesh(
  { positions, vertexCount }: Mesh,
  bindingOf: (vertex: number) => [number, Float32Array],
  visit: Visit,
): void {
  const stride = Math.ceil(vertexCount / MOST_VERTICES);
  for (let vertex = 0; vertex < vertexCount; vertex += stride) {
    const [row, matrix] = bindingOf(vertex);
    visit(row, vec3n.transformMat4(positions.subarray(vertex * 3), matrix));
  }
}

/** The vertices of the model's skinned meshes, and of those fixed to its joints, as posed by `rest`. */
export function visitVertices(
  world: World,
  entity: Entity,
  armature: Armature,
  rest: Pose,
  visit: Visit,
): void {
  const matrices = matricesOf(rest);
  for (const member of getDescendants(world, entity)) {
    const mesh = meshOf(world, member);
    if (!mesh) continue;
    const deformed = world.has(member, Deformed) ? world.get(member, Deformed) : undefined;
    const skin = deformed?.rig === entity && armature.skins[deformed.skin];
    const { joints, weights } = mesh;
    if (skin && joints && weights) {
      const bindings = Array.from(skin.joints, (row, joint): [number, Float32Array] => {
        const inverseBind = mat4FromAffine(skin.inverseBindMatrices, joint * AFFINE_FLOATS);
        return [row, mat4.multiply(matrices[row], inverseBind)];
      });
      const strongest = (vertex: number): number => {
        const own = weights.subarray(vertex * 4, vertex * 4 + 4);
        return joints[vertex * 4 + own.indexOf(Math.max(...own))];
      };
      visitMesh(mesh, (vertex) => bindings[strongest(vertex)], visit);
      continue;
    }
    let node = member;
    while (node !== entity && !world.has(node, AnimatedNode)) node = getParent(world, node);
    if (node === entity || world.store(AnimatedNode).rig[node] !== entity) continue;
    const row = world.store(AnimatedNode).row[node];
    const matrix = mat4.multiply(matrices[row], matrixBetween(world, node, member));
    visitMesh(mesh, () => [row, matrix], visit);
  }
}

/** `points` are in model space, and `pivot` is where the segment's joint is. */
export function fitCapsule({ frame, capsule }: Segment, pivot: Vector, points: Vector[]): Capsule {
  if (points.length < FEWEST_POINTS) return capsule;
  const inward = quatn.conjugate(frame);
  const own = points.map((point) => vec3n.transformQuat(vec3n.subtract(point, pivot), inward));
  const skipped = Math.floor(own.length * STRAYS);
  const ranges = [0, 1, 2].map((axis) => {
    const sorted = Float64Array.from(own, (point) => point[axis]).sort();
    return [sorted[skipped], sorted[own.length - 1 - skipped]];
  });
  const [width, length, depth] = ranges.map(([least, most]) => most - least);
  const radius = clamp((width + depth) / 4, capsule.radius * THINNEST, capsule.radius * THICKEST);
  const centre = ranges.map(([least, most]) => (least + most) / 2);
  return { centre, radius, height: Math.max(length, radius * 2) };
}
