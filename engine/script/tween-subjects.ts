// What a tween can change: a component of an entity, or a material.
import { Material, materialSchema } from "../assets/material.ts";
import type { AnyComponent, Component, Schema } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { describe } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { followShifts } from "./shifts.ts";

export type FieldValues = Record<string, unknown>;

/** By field: the names that the tween which holds that field is still moving. */
export type Claims = Map<string, Set<string>>;

export interface Subject {
  /** For errors. */
  readonly name: string;
  readonly schema: Schema;
  readonly claims: Claims;
  /** Begins its keys in `claims`. */
  readonly key: string;
  isGone(): boolean;
  read(): FieldValues;
  write(values: FieldValues): void;
  /** Returns a call that keeps the points in step with a moving origin. */
  followOrigin?(field: string, points: Vec3[]): () => void;
}

/** By the component or material that is tweened. */
const AllClaims = defineResource("TweenClaims", () => new WeakMap<object, Claims>());

function claimsOn(world: World, target: object): Claims {
  const claims = world.resource(AllClaims).get(target) ?? new Map();
  world.resource(AllClaims).set(target, claims);
  return claims;
}

export function subjectOf(world: World, entity: Entity, target: AnyComponent | Material): Subject {
  if (target instanceof Material) {
    return {
      name: `Material("${target.values.name}")`,
      schema: materialSchema,
      claims: claimsOn(world, target),
      key: "",
      isGone: () => false,
      read: () => target.values,
      write: (values) => target.set(values),
    };
  }
  if (typeof target !== "function" || !target.schema) {
    const wanted =
      "a component such as Transform, or a material such as self.get(MeshRenderer).material";
    throw new Error(`A tween changes ${wanted}, not ${describe(target)}.`);
  }
  const owner = world.ref(entity);
  return {
    name: target.name,
    schema: target.schema,
    claims: claimsOn(world, target),
    key: `${entity} `,
    isGone: () => !owner.alive || !world.has(entity, target),
    read: () => world.get(entity, target as Component),
    write: (values) => world.set(entity, target as Component, values),
    followOrigin: (field, points) => followShifts(world, [entity, target, field], points),
  };
}
