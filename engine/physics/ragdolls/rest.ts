// Left to itself, a body across the edges of stairs oozes on for many seconds and never sleeps.
import { vec3n } from "wgpu-matrix";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import type { Body } from "../body.ts";
import { RigidBody } from "../components.ts";
import { fromVector, type Rapier, toVector } from "../rapier.ts";
import { simulationOf } from "../simulation.ts";
import { Ragdoll } from "./components.ts";
import type { Doll } from "./doll.ts";
import { isAfloat } from "./floating.ts";

/** It rests once its parts have been this slow on the whole, in metres a second, for so many seconds. */
const SLOW = 0.15;
const SETTLING = 0.4;
/** Metres a second. Ground that is slower counts as still. */
const CREEP = 0.1;
/** Seconds for which it is then lulled: damped and made light, so that Rapier lets it sleep. Something is moving it if it has not slept by their end. */
const LULL = 1.2;
/** While lulled: its damping, and the share of its weight that it keeps. */
const THICK = 40;
const LIGHT = 0.02;

/** The velocity, at the first of the bodies, of each thing that they lie on or against. */
function findBearers(world: World, bodies: Body[]): Vec3[] {
  const { scene, finder } = simulationOf(world);
  const near = new Set<Rapier.Collider>();
  for (const { handle } of bodies.flatMap(({ pieces }) => [...pieces]))
    scene.contactPairsWith(handle, (other) => void near.add(other));
  const isOwn = (collider: Rapier.Collider): boolean =>
    bodies.some(({ entity }) => entity === finder.ownerOf(collider).entity);
  return [...near].flatMap((collider): Vec3[] => {
    if (isOwn(collider)) return [];
    const velocity = collider.parent()?.velocityAtPoint(toVector(bodies[0].pose));
    return [velocity ? fromVector(velocity) : [0, 0, 0]];
  });
}

/** After the step. The lull is told to Rapier alone, as a change of the components would wake it. */
export function comeToRest({ world, entity, entities }: Doll): void {
  const { bodies } = simulationOf(world).replica;
  const parts = [...entities].flatMap(([{ share }, part]) => {
    const body = bodies.get(part);
    return body ? [{ share, body }] : [];
  });
  const before = world.get(entity, Ragdoll);
  const speedOver = (ground: Vec3): number =>
    parts.reduce((sum, { share, body }) => sum + share * vec3n.distance(body.velocity, ground), 0);
  const bearers = findBearers(
    world,
    parts.map(({ body }) => body),
  );
  const ownSpeed = speedOver([0, 0, 0]);
  const speed = Math.min(ownSpeed, ...bearers.map(speedOver));
  const isAwake = parts.some(({ body }) => body.isAwake);
  const isCounting = isAwake && speed < SLOW && before.calm < SETTLING + LULL;
  const calm = isCounting ? before.calm + world.time.delta : 0;
  const resting = speed < SLOW && (before.resting || calm >= SETTLING);
  world.set(entity, Ragdoll, { calm, resting });

  if (Math.max(calm, before.calm) < SETTLING) return;
  const floats = isAfloat(world, parts[0].body.entity);
  // Damping would drag it off whatever carries it.
  const isOnFirmGround = bearers.length > 0 && bearers.every((each) => vec3n.length(each) < CREEP);
  const isLulled = calm >= SETTLING && before.strength === 0 && isOnFirmGround && !floats;
  if (bearers.length === 0 && !floats) parts[0].body.wake();
  const { damping, angularDamping, gravityScale } = world.store(RigidBody);
  for (const { body } of parts) {
    const { handle, entity: part } = body;
    handle.setLinearDamping(isLulled ? THICK : damping[part]);
    handle.setAngularDamping(isLulled ? THICK : angularDamping[part]);
    handle.setGravityScale(gravityScale[part] * (isLulled ? LIGHT : 1), false);
  }
}
