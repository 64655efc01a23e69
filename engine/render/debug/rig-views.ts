// Ways to see how a model is rigged.
import { quatn, vec3n } from "wgpu-matrix";
import { currentPose } from "../../animation/posing.ts";
import { Deformed } from "../../animation/rig.ts";
import { Socket } from "../../animation/sockets.ts";
import { Material } from "../../assets/material.ts";
import { Mesh } from "../../assets/mesh.ts";
import { POSE_FLOATS_PER_JOINT } from "../../assets/skeleton.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Color } from "../../math/color.ts";
import { anyAcross, unit, type Vector } from "../../math/rotations.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { getDescendants, Parent } from "../../transform/hierarchy.ts";
import { Outline } from "../post/outline.ts";

/** An eight-sided spindle from the origin to `end`, as triangles. */
function spindle(end: Vector): number[] {
  const axis = unit(end);
  const side = vec3n.scale(anyAcross(axis), vec3n.length(end) * 0.11);
  const ring = [0, 1, 2, 3].map((corner) =>
    vec3n.addScaled(
      vec3n.transformQuat(side, quatn.fromAxisAngle(axis, (corner * Math.PI) / 2)),
      end,
      0.2,
    ),
  );
  return ring.flatMap((point, corner) => {
    const next = ring[(corner + 1) % 4];
    return [0, 0, 0, ...next, ...point, ...point, ...next, ...end];
  });
}

/** Draws the bones of a loaded model, outlined through its skin. Returns a call that undoes this. */
export function showSkeleton(world: World, entity: Entity, color: Color = "#ffb340"): () => void {
  const { skeleton, joints, skins } = currentPose(world, entity).armature;
  const material = new Material({ color, roughness: 0.8 });
  const outline = skins.length > 0 ? [Outline({ color, width: 1 })] : [];
  const children = Map.groupBy(skeleton.parents.keys(), (row) => skeleton.parents[row]);
  const bones = joints.flatMap((row) => {
    const ends = (children.get(row) ?? []).map((child) =>
      Array.from(skeleton.restPose.subarray(child * POSE_FLOATS_PER_JOINT).subarray(0, 3)),
    );
    const positions = ends.filter((end) => vec3n.length(end) > 0).flatMap(spindle);
    if (positions.length === 0) return [];
    const look = MeshRenderer({ mesh: new Mesh({ name: "bone", positions }), material });
    return [
      world.ref(
        world.spawn(Parent({ entity }), Socket({ joint: skeleton.names[row] }), look, ...outline),
      ),
    ];
  });
  return () => {
    for (const bone of bones) world.destroy(bone.entity);
  };
}

/** Hues a golden angle apart, so that neighbouring joints differ. */
const colorOfJoint = (row: number): number[] =>
  [0, 2.1, 4.2].map((offset) => (0.5 + 0.5 * Math.cos(row * 2.4 + offset)) ** 2);

const colorOfWeight = (weight: number): number[] => [
  weight ** 2,
  3 * weight * (1 - weight),
  (1 - weight) ** 2,
];

function paint(mesh: Mesh, rows: Int32Array, wanted: number | undefined): Mesh {
  const { joints = [], weights = [] } = mesh;
  const colors = Array.from({ length: mesh.vertexCount }, (_, vertex) => {
    const slots = [0, 1, 2, 3].map((slot) => vertex * 4 + slot);
    const strongest = slots.reduce((best, at) => (weights[at] > weights[best] ? at : best));
    if (wanted === undefined) return colorOfJoint(rows[joints[strongest]]);
    return colorOfWeight(
      slots.reduce((sum, at) => sum + (rows[joints[at]] === wanted ? weights[at] : 0), 0),
    );
  });
  return new Mesh({ ...mesh, colors: colors.flat() });
}

/**
 * Colours a loaded model's skin by each vertex's strongest joint; or, given a joint, by its weight,
 * from blue to red. Returns a call that undoes this.
 */
export function showSkinning(world: World, entity: Entity, joint?: string): () => void {
  const { armature } = currentPose(world, entity);
  const wanted = joint === undefined ? undefined : armature.jointRow(joint);
  const flat = new Material({ unlit: true });
  const originals = getDescendants(world, entity).flatMap((part) => {
    if (!world.has(part, Deformed)) return [];
    const { rig, skin } = world.get(part, Deformed);
    const { mesh, material } = world.get(part, MeshRenderer);
    if (rig !== entity || skin < 0 || !mesh) return [];
    world.set(part, MeshRenderer, {
      mesh: paint(mesh, armature.skins[skin].joints, wanted),
      material: flat,
    });
    return [{ part: world.ref(part), mesh, material }];
  });
  return () => {
    for (const { part, mesh, material } of originals) {
      if (world.isAlive(part.entity)) world.set(part.entity, MeshRenderer, { mesh, material });
    }
  };
}
