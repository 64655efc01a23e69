import { defineBuiltInComponent } from "../../ecs/component.ts";
import { bool, f32, isLike, listOf, text, vec3f } from "../../ecs/field.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { Ground, type GroundHit } from "../../transform/locomotion.ts";
import { Transform } from "../../transform/transform.ts";
import { GraphAnimator } from "../graph/graph-animator.ts";

/** In world space. */
export interface Foothold {
  /** Where the ankle is held, along X and Z, while the foot is down. */
  lock: [number, number] | null;
  /** Leg lengths by which the clips put the ankle ahead of the body. */
  lead: number | null;
  /** Added so that a swinging foot clears the ground. */
  lift: number;
  /** It is stepping back under a body that has stopped. */
  isSettling: boolean;
  /** From where the clips put the ankle to where it goes, after this step and the one before. */
  shift: number[];
  previousShift: number[];
  /** Of the ground under it. */
  height: number;
  normal: number[];
}

function isFoothold(item: unknown): boolean {
  const { shift, previousShift, normal } = (item ?? {}) as Foothold;
  const hasVectors = [shift, previousShift, normal].every(Array.isArray);
  return hasVectors && isLike({ lift: 0, isSettling: false, height: 0 }, item);
}

const POSITIVE = { min: 0, max: 1e6 };

export const Biped = defineBuiltInComponent(
  "Biped",
  {
    /** What is wanted, in metres a second. Y is ignored. */
    velocity: vec3f([0, 0, 0]),
    /** Clips that stay in place. `run` may be empty. */
    idle: text("Idle"),
    walk: text("Walk"),
    run: text("Run"),
    acceleration: f32(8, POSITIVE),
    /** Radians a second. */
    turnSpeed: f32(7, POSITIVE),
    plantsFeet: bool(true),
    /** When false, something else moves the body, and `velocity` says how: it only turns and steps. */
    movesItself: bool(true),
    /** Feet are not planted while this is set. */
    airborne: bool(false),
    /** The engine keeps these. */
    speed: f32(0, POSITIVE),
    feet: listOf<Foothold>("footholds, as the engine keeps it", isFoothold),
  },
  {
    requires: [Transform, GraphAnimator],
    // The graph stays, and would otherwise go on running on the spot.
    onErase(world, entity): void {
      const parameters = world.store(GraphAnimator).parameters[entity];
      if ("pace" in parameters) Object.assign(parameters, { speed: 0, pace: 1 });
    },
  },
);

export function groundUnder(world: World, point: Vec3): GroundHit | undefined {
  const hit = world.resource(Ground).query?.(point) ?? undefined;
  if (hit === undefined || Number.isFinite(hit.height)) return hit;
  throw new Error(`Ground.query must give a finite { height }, or nothing, not ${describe(hit)}.`);
}
