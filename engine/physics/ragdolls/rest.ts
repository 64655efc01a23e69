// Left to itself, a body across the edges of stairs oozes on for many seconds and never sleeps.
import { vec3n } from "wgpu-matrix";
import type { World } from "../../ecs/world.ts";
import type { Body } from "../body.ts";
import { RigidBody } from "../components.ts";
import { simulationOf } from "../simulation.ts";
import { Ragdoll } from "./components.ts";
import type { Doll } from "./doll.ts";

/** It rests once its parts have been this slow on the whole, in metres a second, for so many seconds. */
const SLOW = 0.15;
const SETTLING = 0.4;
/** Seconds for which it is then lulled. Something is moving it if it has not slept by their end. */
const LULL = 1.2;
/** While lulled: its damping, and the share of its weight that it keeps. */
const THICK = 40;
const LIGHT = 0.02;

function liesOnAnything(world: World, bodies: Body[]): boolean {
  const { scene, finder } = simulationOf(world);
  let isNear = false;
  for (const { handle } of bodies.flatMap(({ pieces }) => [...pieces])) {
    scene.contactPairsWith(handle, (other) => {
      isNear ||= !bodies.some(({ entity }) => entity === finder.ownerOf(other).entity);
    });
  }
  return isNear;
}

/** After the step. The lull is told to Rapier alone, as a change of the components would wake it. */
export function comeToRest({ world, entity, entities }: Doll): void {
  const { bodies } = simulationOf(world).replica;
  const parts = [...entities].flatMap(([{ share }, part]) => {
    const body = bodies.get(part);
    return body ? [{ share, body }] : [];
  });
  const before = world.get(entity, Ragdoll);
  const speed = parts.reduce(
    (sum, { share, body }) => sum + share * vec3n.length(body.velocity),
    0,
  );
  const isAwake = parts.some(({ body }) => body.isAwake);
  const isCounting = isAwake && speed < SLOW && before.calm < SETTLING + LULL;
  const calm = isCounting ? before.calm + world.time.delta : 0;
  const resting = speed < SLOW && (before.resting || calm >= SETTLING);
  world.set(entity, Ragdoll, { calm, resting });

  if (Math.max(calm, before.calm) < SETTLING) return;
  const isBorne = liesOnAnything(
    world,
    parts.map(({ body }) => body),
  );
  const isLulled = calm >= SETTLING && before.strength === 0 && isBorne;
  if (!isBorne) parts[0].body.wake();
  const { damping, angularDamping, gravityScale } = world.store(RigidBody);
  for (const { body } of parts) {
    const { handle, entity: part } = body;
    handle.setLinearDamping(isLulled ? THICK : damping[part]);
    handle.setAngularDamping(isLulled ? THICK : angularDamping[part]);
    handle.setGravityScale(gravityScale[part] * (isLulled ? LIGHT : 1), false);
  }
}
