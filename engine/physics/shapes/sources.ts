// The meshes that a Collider takes its shape from.

import { mat4 } from "wgpu-matrix";
import type { Mesh } from "../../assets/mesh.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { isDeformed, posedPositions } from "../../scene/posed-mesh.ts";
import { getChildren } from "../../transform/hierarchy.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { CharacterController } from "../character/component.ts";
import { RigidBody } from "../components.ts";
import { MovingParts } from "../features.ts";
import { convexPartsOf, decompose } from "./concave.ts";
import { transformPoints } from "./triangles.ts";

export interface Source {
  /** The entity in whose space the mesh is. */
  readonly entity: Entity;
  readonly mesh: Mesh;
}

const movesItself = (world: World, entity: Entity): boolean =>
  world.has(entity, CharacterController) ||
  world.extensions(MovingParts).some((component) => world.has(entity, component)) ||
  (world.has(entity, RigidBody) && world.store(RigidBody).type[entity] !== "static");

/** The entity and what is under it, less the bodies and characters that go their own way. */
export function familyOf(world: World, entity: Entity): Entity[] {
  const family = [entity];
  for (const member of family) {
    for (const child of getChildren(world, member)) {
      if (world.isAlive(child) && !movesItself(world, child)) family.push(child);
    }
  }
  return family;
}

export function meshOf(world: World, entity: Entity): Mesh | null {
  return world.has(entity, MeshRenderer) ? world.store(MeshRenderer).mesh[entity] : null;
}

/** From the space of `member` to that of `entity`. */
export function matrixBetween(world: World, entity: Entity, member: Entity): Float64Array {
  const matrix = new Float64Array(16);
  if (member === entity) return mat4.identity(matrix);
  mat4.inverse(getWorldMatrix(world, entity), matrix);
  return mat4.multiply(matrix, getWorldMatrix(world, member), matrix);
}

/** The source's vertices in the space of `entity`. A skinned or morphed one is as now posed. */
export function pointsOf(world: World, source: Source, entity: Entity): Float32Array {
  const { entity: member, mesh } = source;
  if (isDeformed(world, member) && meshOf(world, member) === mesh) {
    const localFromWorld = mat4.inverse(getWorldMatrix(world, entity), new Float64Array(16));
    return transformPoints(posedPositions(world, member, mesh), localFromWorld);
  }
  if (member === entity) return mesh.positions;
  return transformPoints(mesh.positions, matrixBetween(world, entity, member));
}

/** The same vertices, as those of convex parts. */
export function convexCloudsOf(world: World, source: Source, entity: Entity): Float32Array[] {
  const { entity: member, mesh } = source;
  if (isDeformed(world, member)) {
    return decompose({ positions: pointsOf(world, source, entity), indices: mesh.indices });
  }
  const matrix = matrixBetween(world, entity, member);
  return convexPartsOf(mesh).map((points) => transformPoints(points, matrix));
}
