// A goal is an entity whose place a joint of `rig` reaches for, after the clips have posed it.

import type { JointLimits } from "../../assets/skeleton.ts";
import {
  type Component,
  type ComponentOptions,
  defineBuiltInComponent,
  type Schema,
} from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, entityRef, f32, json, text, u32, vec3f } from "../../ecs/field.ts";
import { defineResource } from "../../ecs/resource.ts";
import { Transform } from "../../transform/transform.ts";

/** The goals that have named each rig, oldest first. Whoever reads it drops those that no longer do. */
export const GoalsByRig = defineResource("GoalsByRig", () => new Map<Entity, Set<Entity>>());

const common = { rig: entityRef(), joint: text(), weight: f32(1, { min: 0, max: 1 }) };

function goalOptions(
  rigs: () => typeof TwoBoneIk | typeof LookAtIk | typeof ChainIk,
): Pick<ComponentOptions<Schema>, "requires" | "onWrite"> {
  return {
    requires: [Transform],
    onWrite(world, goal): void {
      const byRig = world.resource(GoalsByRig);
      const rig = world.store(rigs() as typeof TwoBoneIk).rig[goal];
      byRig.set(rig, (byRig.get(rig) ?? new Set<Entity>()).add(goal));
    },
  };
}

const twoBone = {
  ...common,
  /** The elbow or knee, and the shoulder or hip. By default, the next joints up that are no twist bones. */
  middle: text(),
  root: text(),
  /** An entity that the elbow or knee points towards. Left out, the limb keeps its plane. */
  pole: entityRef(),
};

const lookAt = {
  ...common,
  /** The way that the joint faces at rest, in the model's space. */
  forward: vec3f([0, 0, 1]),
  maxAngle: f32(1.4, { min: 0, max: 3.15 }),
  /** How many joints, from `joint` up, share the turn. */
  chainLength: u32(1, { min: 1, max: 64 }),
};

const chain = {
  ...common,
  /** The topmost joint that may turn. Goals with the same root are solved together. */
  root: text(),
  reaches: bool(true),
  /** If not zero, this axis of the joint is to point along the goal's −Z. */
  axis: vec3f([0, 0, 0]),
  limits: json<Record<string, JointLimits>>({}),
};

export const TwoBoneIk: Component<typeof twoBone> = defineBuiltInComponent(
  "TwoBoneIk",
  twoBone,
  goalOptions(() => TwoBoneIk),
);
export const LookAtIk: Component<typeof lookAt> = defineBuiltInComponent(
  "LookAtIk",
  lookAt,
  goalOptions(() => LookAtIk),
);
export const ChainIk: Component<typeof chain> = defineBuiltInComponent(
  "ChainIk",
  chain,
  goalOptions(() => ChainIk),
);
