import type * as Rapier from "@dimforge/rapier3d-compat";
import type { Numbers, Vec3 } from "../math/types.ts";

export type { Rapier };

/** Set once `loadRapier` has resolved. */
export let rapier: typeof Rapier;
let loading: Promise<void> | undefined;

export function loadRapier(): Promise<void> {
  loading ??= import("@dimforge/rapier3d-compat").then(async (module) => {
    await module.init();
    rapier = module;
  });
  return loading;
}

export const toVector = (from: Numbers, at = 0): Rapier.Vector => ({
  x: from[at],
  y: from[at + 1],
  z: from[at + 2],
});

export const toRotation = (from: Numbers, at = 0): Rapier.Rotation => ({
  ...toVector(from, at),
  w: from[at + 3],
});

export const fromVector = ({ x, y, z }: Rapier.Vector): Vec3 => [x, y, z];

/** The position and rotation of a body or a collider, in one list. */
export function poseOf(thing: Rapier.RigidBody | Rapier.Collider): number[] {
  const { x, y, z, w } = thing.rotation();
  return [...fromVector(thing.translation()), x, y, z, w];
}
