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

type Placed = Rapier.RigidBody | Rapier.Collider;

const vector = { x: 0, y: 0, z: 0 };
const turn = { x: 0, y: 0, z: 0, w: 1 };

/** The position and rotation of a body or a collider, in one list. */
export const poseOf = (thing: Placed): number[] => readPoseOf(thing, [0, 0, 0, 0, 0, 0, 1]);

export function readPoseOf(thing: Placed, out: number[]): number[] {
  thing.translation(vector);
  thing.rotation(turn);
  out[0] = vector.x;
  out[1] = vector.y;
  out[2] = vector.z;
  out[3] = turn.x;
  out[4] = turn.y;
  out[5] = turn.z;
  out[6] = turn.w;
  return out;
}

/** `scene.step`, less its visit to every body and collider, which only soft bodies need. */
export function stepScene(
  scene: Rapier.World,
  events: Rapier.EventQueue,
  hooks: Rapier.PhysicsHooks,
): void {
  scene.physicsPipeline.step(
    scene.gravity,
    scene.integrationParameters,
    scene.islands,
    scene.broadPhase,
    scene.narrowPhase,
    scene.bodies,
    scene.colliders,
    scene.softBodies,
    scene.impulseJoints,
    scene.multibodyJoints,
    scene.ccdSolver,
    events,
    hooks,
  );
  if (scene.softBodies.len() > 0) scene.mapNewSoftBodies();
}
