import { quatn } from "wgpu-matrix";
import { type AnyComponent, parseValues } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { Field } from "../ecs/field.ts";
import { describe, quoteAll } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { clamp } from "../math/scalar.ts";
import type { Vec3 } from "../math/types.ts";
import { EASINGS, type Easing } from "./easing.ts";
import { followShifts } from "./shifts.ts";
import { type Coroutine, checkSeconds } from "./waits.ts";

export interface TweenOptions {
  /** Default `"inOut"`. */
  ease?: keyof typeof EASINGS | Easing;
  /** The entity to change. Default: the script's own. */
  entity?: Entity;
}

const NUMERIC = /^([fiu]32|f64|vec\d|quat|color)$/;

function mix(field: Field, from: unknown, to: unknown, share: number): unknown {
  if (Array.isArray(from) && Array.isArray(to)) {
    if (field.kind === "quat") return quatn.slerp(from, to, share);
    return from.map((start, part) => start + (to[part] - start) * share);
  }
  const value = (from as number) + ((to as number) - (from as number)) * share;
  const rounded = field.kind.startsWith("f") ? value : Math.round(value);
  return clamp(rounded, field.min ?? -Infinity, field.max ?? Infinity);
}

/** Moves numeric fields from where they are to `goals`. It ends early if the component goes. */
export function* tween(
  world: World,
  entity: Entity,
  [component, goals]: [AnyComponent, object],
  seconds: number,
  ease: TweenOptions["ease"] = "inOut",
): Coroutine {
  checkSeconds(seconds);
  const easing = typeof ease === "function" ? ease : EASINGS[ease];
  if (!easing) {
    throw new Error(`There is no easing ${describe(ease)}. Use ${quoteAll(Object.keys(EASINGS))}.`);
  }
  const ends = parseValues(component.name, component.schema, goals);
  for (const name in ends) {
    if (NUMERIC.test(component.schema[name].kind)) continue;
    throw new Error(`${component.name}.${name} cannot be tweened: it is not made of numbers.`);
  }
  const type = component as Parameters<World["get"]>[1];
  const starts = world.get(entity, type);
  const followers = Object.keys(ends)
    .filter((name) => component.schema[name].kind === "vec3")
    .map((name) =>
      followShifts(world, [entity, component, name], [starts[name], ends[name]] as Vec3[]),
    );
  const target = world.ref(entity);
  const steps = Math.ceil(seconds / world.time.fixedStep - 1e-6);

  for (let step = Math.min(1, steps); step <= steps; step++) {
    if (step > 0) yield;
    if (!target.alive || !world.has(entity, component)) return;
    for (const follow of followers) follow();
    const values = { ...ends };
    for (const name in step < steps ? ends : {}) {
      values[name] = mix(component.schema[name], starts[name], ends[name], easing(step / steps));
    }
    world.set(entity, type, values);
  }
}
