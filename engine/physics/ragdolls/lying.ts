// While the whole body is limp, its entity keeps to the ground under the hips.
import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import { chain, type Vector } from "../../math/rotations.ts";
import { decomposeMatrix } from "../../math/trs.ts";
import { getDescendants } from "../../transform/hierarchy.ts";
import { reportStride } from "../../transform/locomotion.ts";
import { turnTowards } from "../../transform/motion.ts";
import { Transform } from "../../transform/transform.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { getWorldMatrix, getWorldPosition, parentFromWorld } from "../../transform/world-space.ts";
import { CharacterController } from "../character/component.ts";
import { limbs } from "../joints/seat.ts";
import { castRay } from "../queries.ts";
import { simulationOf } from "../simulation.ts";
import { writePose } from "../world-pose.ts";
import { PART_NAMES, Ragdoll, RagdollPart } from "./components.ts";
import type { Doll } from "./doll.ts";

const STANDING = { pace: [0, 0, 0], verticalSpeed: 0, isGrounded: true };

const hipsOf = ({ entities, plan }: Doll): Entity => entities.get(plan.parts[0]) as Entity;

/** One of the standing body's directions, as its hips now lie. */
function directionOf(doll: Doll, direction: Vector): Vector {
  const { rotation } = doll.world.get(hipsOf(doll), Transform);
  return vec3n.transformQuat(direction, chain(rotation, quatn.conjugate(doll.plan.parts[0].frame)));
}

/** Where the entity belongs: on the ground under the hips, or as far under them as when it stands. */
function spotOf(doll: Doll): Vector {
  const { world, entity, plan } = doll;
  const hips = getWorldPosition(world, hipsOf(doll));
  const maxDistance = Math.max(0, plan.body.tree.at(plan.body.hips)[1] * doll.scale);
  const filter = (other: Entity): boolean =>
    !world.has(other, RagdollPart) && !world.has(other, CharacterController);
  const ray = { origin: hips, direction: [0, -1, 0] };
  const depth = castRay(world, ray, { maxDistance, filter, ignore: entity })?.distance;
  return [hips[0], hips[1] - (depth ?? maxDistance), hips[2]];
}

/** Has each part pass through those that it began in, and through whatever the model carries. */
export function letPass({ world, entity, entities }: Doll): void {
  const { replica } = simulationOf(world);
  for (const own of entities.values()) {
    const body = replica.bodies.get(own) ?? replica.currentBody(own);
    if (!body || limbs.has(body)) continue;
    limbs.add(body);
    const bits = world.store(RagdollPart).passes[own];
    for (const [{ name }, other] of entities) {
      if (bits & (1 << PART_NAMES.indexOf(name))) body.passes.push(other);
    }
    body.passes.push(...getDescendants(world, entity));
  }
}

/** Takes the parts along if the game has teleported the entity, but not with them. */
export function followTeleport(doll: Doll): void {
  const { world, entity } = doll;
  const { watch } = simulationOf(world).replica;
  watch.add(entity);
  if (!watch.isTeleported(entity) || watch.isTeleported(hipsOf(doll))) return;
  const shift = vec3n.subtract(getWorldPosition(world, entity), spotOf(doll));
  for (const part of doll.entities.values()) {
    writePose(world, part, vec3n.add(getWorldPosition(world, part), shift));
    world.resource(TransformState).skipInterpolation(part);
  }
}

/** After the step. */
export function followHips(doll: Doll): void {
  const { world, entity, plan } = doll;
  writePose(world, entity, spotOf(doll));
  reportStride(world, entity, STANDING);
  world.set(entity, Ragdoll, { faceUp: directionOf(doll, plan.body.forward)[1] > 0 });
}

/** Faces the entity the way that the body would rise, and keeps its pose to blend from. */
export function getUp(doll: Doll): void {
  const { world, entity, plan } = doll;
  const { hips, forward, up } = plan.body;
  const pose = doll.shownPose();
  const before = getWorldMatrix(world, entity);
  const facing = directionOf(doll, forward);
  // On its back it sits up towards its feet, and on its front it rises towards its head.
  const way = vec3n.addScaled(facing, directionOf(doll, up), -2 * facing[1]);
  const [x, , z] = vec3n.transformMat4Upper3x3(way, parentFromWorld(world, entity));
  turnTowards(world, entity, x, z);
  world.resource(TransformState).skipInterpolation(entity);

  const change = mat4.multiply(mat4.inverse(getWorldMatrix(world, entity)), before);
  pose.setPosition(hips, vec3n.transformMat4(pose.position(hips), change));
  pose.rotate(hips, decomposeMatrix(change).rotation);
  world.set(entity, Ragdoll, { pose: Array.from(pose.local), resting: false });
  doll.destroyParts();
}
