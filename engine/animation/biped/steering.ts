import { quatn, vec3n } from "wgpu-matrix";
import type { Armature } from "../../assets/armature.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { clamp, wrapAngle } from "../../math/scalar.ts";
import { Transform } from "../../transform/transform.ts";
import { GraphAnimator } from "../graph/graph-animator.ts";
import { Biped, groundUnder } from "./components.ts";
import { type Gaits, gaitsOf } from "./gaits.ts";

/** How quickly, per second, the body closes on the ground's height. */
const SETTLING = 14;
/** The part of a walk that the legs play while turning on the spot. */
const TURNING_STEPS = 0.5;

export function bipedGaits(world: World, entity: Entity, armature: Armature): Gaits {
  const { idle, walk, run } = world.store(Biped);
  return gaitsOf(armature, idle[entity], walk[entity], run[entity]);
}

/** The gaits take the place of the state called "locomotion". The rest of a graph is the user's. */
function driveGraph(world: World, entity: Entity, gaits: Gaits, speed: number): void {
  if (!world.has(entity, GraphAnimator)) return;
  const { graph, parameters } = world.store(GraphAnimator);
  const own = graph[entity];
  if (own?.states.locomotion !== gaits.graph.states.locomotion) {
    graph[entity] = {
      ...own,
      states: { ...own?.states, ...gaits.graph.states },
      parameters: { ...own?.parameters, ...gaits.graph.parameters },
    };
  }
  parameters[entity].speed = speed;
  parameters[entity].pace = Math.max(1, speed / gaits.topSpeed);
}

/** Turns towards the wanted velocity, and moves only the way that the body faces. */
export function steerBiped(world: World, entity: Entity, armature: Armature): void {
  const gaits = bipedGaits(world, entity, armature);
  const { velocity, acceleration, turnSpeed, movesItself, speed: was } = world.get(entity, Biped);
  const { position, rotation, scale } = world.get(entity, Transform);
  const { delta } = world.time;

  const facing = vec3n.transformQuat(gaits.body.forward, rotation);
  const heading = Math.atan2(facing[0], facing[2]);
  const wanted = Math.hypot(velocity[0], velocity[2]);
  const error = wanted > 0 ? wrapAngle(Math.atan2(velocity[0], velocity[2]) - heading) : 0;
  const turn = clamp(error, -turnSpeed * delta, turnSpeed * delta);
  const gain = wanted * Math.max(0, Math.cos(error)) - was;
  const gained = was + clamp(gain, -acceleration * delta, acceleration * delta);
  const speed = movesItself ? gained : wanted;
  // NaN would stay in the Transform after the field was mended.
  if (!Number.isFinite(wanted + speed + turn)) {
    throw new Error("its velocity, acceleration, turnSpeed, speed and rotation must be finite.");
  }

  if (movesItself) {
    position[0] += Math.sin(heading + turn) * speed * delta;
    position[2] += Math.cos(heading + turn) * speed * delta;
    const ground = groundUnder(world, position)?.height ?? position[1];
    position[1] += (ground - position[1]) * (1 - Math.exp(-SETTLING * delta));
  }
  const turned = quatn.multiply(quatn.fromAxisAngle([0, 1, 0], turn), rotation);
  const transforms = world.store(Transform);
  transforms.position.set(position, entity * 3);
  transforms.rotation.set(quatn.normalize(turned), entity * 4);
  world.store(Biped).speed[entity] = speed;

  const stepping = gaits.walkSpeed * TURNING_STEPS * Math.min(1, Math.abs(error));
  driveGraph(world, entity, gaits, Math.max(speed / (Math.abs(scale[0]) || 1), stepping));
}
