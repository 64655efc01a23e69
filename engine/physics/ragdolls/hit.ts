import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { clamp } from "../../math/scalar.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import { reportFault } from "../../transform/faults.ts";
import { RigidBody } from "../components.ts";
import { applyImpulse, checkVector } from "../forces.ts";
import { placeOf } from "../joints/frames.ts";
import { isPhysicsReady } from "../simulation.ts";
import { invertPose, type Pose as Place, pointOutside } from "../world-pose.ts";
import type { Region } from "./components.ts";
import { settle } from "./control.ts";
import { Doll } from "./doll.ts";
import type { Part } from "./plan.ts";
import { Ragdoll, RagdollPart } from "./served.ts";
import { takeOver } from "./take-over.ts";

/** Seconds for which it reels before it begins to blend back. */
const FLINCH = 0.3;
/** Metres a second that a hit gives the part which it lands on, at most. The whole takes the rest. */
const SHARPEST = 6;

/** The part whose capsule is nearest to a point, and the nearest point of that capsule's axis. */
function nearest(places: [Part, Place][], point: Vec3, scale: number): { part: Part; at: Vec3 } {
  const found = places.map(([part, place]) => {
    const { centre, radius, height } = part.capsule;
    const own = pointOutside(invertPose(place), point);
    const along = clamp(own[1] / scale - centre[1], -height / 2, height / 2);
    const at = pointOutside(place, vec3n.scale(vec3n.add(centre, [0, along, 0]), scale));
    return { part, at, gap: vec3n.distance(at, point) - radius * scale };
  });
  return found.reduce((best, each) => (each.gap < best.gap ? each : best));
}

function regionOf({ name }: Part): Region {
  if (!/Leg|Foot/.test(name)) return "upperBody";
  return name.startsWith("left") ? "leftLeg" : "rightLeg";
}

function strike(doll: Doll, impulse: Vec3, point: Vec3): void {
  const { world, entity, scale } = doll;
  settle(doll);
  const { limp, active } = world.get(entity, Ragdoll);
  if (active === "none") {
    takeOver(doll, regionOf(nearest([...doll.placesIn(doll.shownPose())], point, scale).part));
  }
  const { type, mass } = world.store(RigidBody);
  const loose = [...doll.entities].filter(([, own]) => type[own] === "dynamic");
  // It is getting up.
  if (loose.length === 0) return;
  world.set(entity, Ragdoll, { flinch: limp ? 0 : FLINCH, resting: false });

  const places = loose.map(([part, own]): [Part, Place] => [part, placeOf(world, own)]);
  const { part, at } = nearest(places, point, scale);
  const struck = doll.entities.get(part) as Entity;
  const sharp = vec3n.truncate(impulse, mass[struck] * SHARPEST);
  applyImpulse(world, struck, sharp, at);
  const total = loose.reduce((sum, [, own]) => sum + mass[own], 0);
  const rest = vec3n.subtract(impulse, sharp);
  for (const [, own] of loose) applyImpulse(world, own, vec3n.scale(rest, mass[own] / total));
}

/**
 * Strikes a humanoid model, or a part of its ragdoll, with newton seconds at a point in world space.
 * One that is not limp reels and recovers while its animation plays on.
 */
export function hitRagdoll(world: World, target: Entity, impulse: Numbers, point: Numbers): void {
  const entity = world.has(target, RagdollPart) ? world.get(target, RagdollPart).ragdoll : target;
  const push = checkVector(world, entity, "impulse", impulse);
  const at = checkVector(world, entity, "point", point);
  if (!world.has(entity, Ragdoll)) world.add(entity, Ragdoll({ limp: false }));
  try {
    const doll = isPhysicsReady(world) && Doll.of(world, entity);
    if (doll) strike(doll, push, at);
  } catch (error) {
    reportFault(world, entity, "Ragdoll", error);
  }
}
