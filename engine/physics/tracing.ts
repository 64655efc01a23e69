import { defineExtension } from "../ecs/extension.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec2 } from "../math/types.ts";
import { type Rapier, rapier } from "./rapier.ts";
import { type Pose, pointOutside } from "./world-pose.ts";

const ARC_STEPS = 16;

export type DrawLine = (from: Numbers, to: Numbers) => void;

/** Each adds its lines, in world space, to those of `showColliders`. */
export const Tracers = defineExtension<(world: World, line: DrawLine) => void>("PhysicsTracers");

/** Part of a circle about the frame's X, `along` it. */
export function traceArc(
  line: DrawLine,
  frame: Pose,
  [from, to]: Vec2,
  radius: number,
  along = 0,
): void {
  const pointAt = (step: number): number[] => {
    const angle = from + ((to - from) * step) / ARC_STEPS;
    return pointOutside(frame, [along, Math.cos(angle) * radius, Math.sin(angle) * radius]);
  };
  for (let step = 0; step < ARC_STEPS; step++) line(pointAt(step), pointAt(step + 1));
  for (const step of [0, ARC_STEPS]) line(frame, pointAt(step));
}

/** Rapier's lines for the colliders alone. Its bodies' axes and its joints' levers would hide them. */
export function outlinesOf(scene: Rapier.World): Float32Array {
  const { debugRenderPipeline, colliders, softBodies, multibodyJoints, narrowPhase } = scene;
  const [bodies, joints] = [new rapier.RigidBodySet(), new rapier.ImpulseJointSet()];
  debugRenderPipeline.render(bodies, colliders, softBodies, joints, multibodyJoints, narrowPhase);
  bodies.free();
  joints.free();
  return debugRenderPipeline.vertices;
}
