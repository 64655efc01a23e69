import { defineBuiltInComponent, type Store } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import {
  bool,
  entityRef,
  type Field,
  f32,
  json,
  oneOf,
  parseNumbers,
  vec3f,
} from "../../ecs/field.ts";
import type { World } from "../../ecs/world.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import { Transform } from "../../transform/transform.ts";
import { BUILD } from "../components.ts";

/** An agent's way along a link, in world space. */
export interface Jump {
  from: Vec3;
  to: Vec3;
  /** Metres by which the middle of the arc is over the straight line. */
  rise: number;
  seconds: number;
  elapsed: number;
}

function isJump(input: unknown): boolean {
  const { from, to, rise, seconds, elapsed } = input as Jump;
  const hasEnds = Boolean(parseNumbers(from, 3) && parseNumbers(to, 3));
  return hasEnds && [rise, seconds, elapsed].every(Number.isFinite) && seconds > 0;
}

const jump: Field<Jump | null, Jump | null, (Jump | null)[]> = {
  ...json<Jump | null>(null),
  expected: "null, or a jump as the engine keeps it",
  parse: (input) => (input === null || isJump(input) ? input : undefined),
};

const destination: Field<Vec3 | null, Numbers | null, (Vec3 | null)[]> = {
  ...json<Vec3 | null>(null),
  expected: "3 finite numbers, or null",
  parse: (input) => (input === null ? null : parseNumbers(input, 3)),
};

const AMOUNT = { min: 0, max: 1e4 };

export const NavAgent = defineBuiltInComponent(
  "NavAgent",
  {
    /** Where to walk, in world space. Arriving clears it, and clearing it stops the agent. */
    destination,
    /** An entity to keep following. It counts in place of `destination`. */
    target: entityRef(),
    /** Metres from the goal, along the path, at which it has arrived. */
    stopDistance: f32(0.1, AMOUNT),
    speed: f32(3.5, AMOUNT),
    acceleration: f32(16, { min: 0.01, max: 1e6 }),
    /** Radians a second at which its +Z turns the way that it walks. A Biped turns itself. */
    turnSpeed: f32(10, AMOUNT),
    ...BUILD,
    /** When false it keeps its course, and the others make way. */
    avoids: bool(true),
    /** Whether it walks as near as it can to a goal that it cannot reach. */
    approaches: bool(true),
    /** Takes its height from the colliders by a ray, as the mesh smooths over stairs. */
    hugsGround: bool(false),
    /** The NavMesh to walk on. Left out, it is the narrowest that has room for the agent. */
    mesh: entityRef(),
    /** The engine keeps these. */
    status: oneOf("idle", "moving", "arrived", "unreachable", "offMesh"),
    isWalking: bool(false),
    velocity: vec3f(),
    /** The point that `status` speaks of. */
    goal: vec3f(),
    jump,
  },
  {
    requires: [Transform],
    onWrite: takeOrders,
    inPlay: ["status", "isWalking", "velocity", "goal", "jump"],
  },
);

export type AgentStore = Store<(typeof NavAgent)["schema"]>;

/** Brings `status` in line with new orders at once, so that nobody reads that of the last. */
export function takeOrders(world: World, entity: Entity): void {
  const { destination, target, status, goal } = world.store(NavAgent);
  const wanted = destination[entity];
  const was = status[entity];
  if (target[entity] !== NO_ENTITY) {
    if (was === "idle") status[entity] = "moving";
  } else if (wanted) {
    const at = entity * 3;
    const isSame =
      Math.fround(wanted[0]) === goal[at] &&
      Math.fround(wanted[1]) === goal[at + 1] &&
      Math.fround(wanted[2]) === goal[at + 2];
    if (!isSame) goal.set(wanted, at);
    if (was === "idle" || was === "arrived" || (was === "unreachable" && !isSame)) {
      status[entity] = "moving";
    }
  } else if (was === "moving" || was === "unreachable") status[entity] = "idle";
}
