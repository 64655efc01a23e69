import { quatn } from "wgpu-matrix";
import { materialSchema } from "../assets/material.ts";
import { parseValues } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { type Field, readParsed } from "../ecs/field.ts";
import { describe, quoteAll } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { clamp } from "../math/scalar.ts";
import type { Vec3 } from "../math/types.ts";
import { EASINGS, type Easing } from "./easing.ts";
import type { FieldValues, Subject } from "./tween-subjects.ts";
import { type Coroutine, checkSeconds } from "./waits.ts";

export interface TweenOptions {
  /** Default `"inOut"`. */
  ease?: keyof typeof EASINGS | Easing;
  /** The entity to change. Default: the script's own. */
  entity?: Entity;
}

const NUMERIC = /^([fiu]32|f64|vec\d|quat|color)$/;
const MATERIAL_ADVICE =
  'Tween "tint" or "glow" for this entity alone, or the material itself: self.tween(material, { color }, seconds).';

function mix(field: Field, from: unknown, to: unknown, share: number): unknown {
  if (field.custom?.mix) {
    const mixed = field.custom.mix(from, to, share);
    // An easing may overshoot into what the field refuses.
    if (field.parse(mixed) !== undefined) return mixed;
    return field.custom.mix(from, to, clamp(share, 0, 1));
  }
  if (Array.isArray(from) && Array.isArray(to)) {
    if (field.kind === "quat") return quatn.slerp(from, to, share);
    return from.map((start, part) => start + (to[part] - start) * share);
  }
  const value = (from as number) + ((to as number) - (from as number)) * share;
  const rounded = field.kind.startsWith("f") ? value : Math.round(value);
  return clamp(rounded, field.min ?? -Infinity, field.max ?? Infinity);
}

function easingOf(ease: TweenOptions["ease"] = "inOut"): Easing {
  if (typeof ease === "function") return ease;
  if (Object.hasOwn(EASINGS, ease)) return EASINGS[ease];
  throw new Error(`There is no easing ${describe(ease)}. Use ${quoteAll(Object.keys(EASINGS))}.`);
}

function parseGoals({ name: owner, schema }: Subject, goals: object): FieldValues {
  const tweenable = Object.keys(schema).filter(
    (name) => NUMERIC.test(schema[name].kind) || schema[name].custom?.mix,
  );
  for (const [name, goal] of Object.entries(typeof goals === "object" ? (goals ?? {}) : {})) {
    if (goal === undefined || tweenable.includes(name)) continue;
    const reason = schema[name]?.custom ? 'its type has no "mix"' : "it is not made of numbers";
    const fault = Object.hasOwn(schema, name)
      ? `${owner}.${name} cannot be tweened: ${reason}`
      : `${owner} has no field "${name}"`;
    const meansMaterial =
      owner === "MeshRenderer" && (name === "material" || name in materialSchema);
    const advice = meansMaterial
      ? MATERIAL_ADVICE
      : `These can be tweened: ${quoteAll(tweenable)}.`;
    throw new Error(`${fault}. ${advice}`);
  }
  const ends = { ...parseValues(owner, schema, goals) };
  for (const name in ends) {
    if (schema[name].custom) ends[name] = readParsed(schema[name], ends[name]);
  }
  return ends;
}

/** Takes the fields from any tweens that hold them. A newer tween will take them out of the result. */
function claim({ claims, key }: Subject, names: string[]): Set<string> {
  const held = new Set(names);
  for (const name of names) {
    claims.get(key + name)?.delete(name);
    claims.set(key + name, held);
  }
  return held;
}

/**
 * Moves numeric fields from where they are to `goals`. It ends early if the subject goes, or newer
 * tweens have taken all of its fields.
 */
export function* tween(
  world: World,
  subject: Subject,
  goals: object,
  seconds: number,
  ease?: TweenOptions["ease"],
): Coroutine {
  checkSeconds(seconds);
  const { schema } = subject;
  const easing = easingOf(ease);
  const ends = parseGoals(subject, goals);
  const names = Object.keys(ends);
  const starts = subject.read();
  const steps = Math.ceil(seconds / world.time.fixedStep - 1e-6);
  for (const name of steps > 1 ? names : []) {
    if (schema[name].custom || [starts[name]].flat().every(Number.isFinite)) continue;
    const fault = `${subject.name}.${name} cannot be tweened from ${describe(starts[name])}`;
    throw new Error(`${fault}. Set it to a finite value first.`);
  }
  const followers = names
    .filter((name) => schema[name].kind === "vec3")
    .map((name) => subject.followOrigin?.(name, [starts[name], ends[name]] as Vec3[]));
  const held = claim(subject, names);

  for (let step = Math.min(1, steps); step <= steps; step++) {
    if (step > 0) yield;
    if (subject.isGone() || (held.size === 0 && names.length > 0)) return;
    for (const follow of followers) follow?.();
    const share = step < steps ? easing(step / steps) : 1;
    if (!Number.isFinite(share)) {
      throw new Error(`An easing must return a finite number, not ${describe(share)}.`);
    }
    const values: FieldValues = {};
    for (const name of held)
      values[name] = step < steps ? mix(schema[name], starts[name], ends[name], share) : ends[name];
    subject.write(values);
  }
}
