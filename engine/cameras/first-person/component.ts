import { defineBuiltInComponent, type Values } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { bool, entityRef, f32, listOf, vec3f } from "../../ecs/field.ts";
import type { World } from "../../ecs/world.ts";
import { Camera } from "../../render/camera.ts";
import { reportFault } from "../../transform/faults.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { forwardField } from "../heading.ts";
import { rigSettings } from "../rig-settings.ts";

export const FirstPersonCamera = defineBuiltInComponent(
  "FirstPersonCamera",
  {
    target: entityRef(),
    /** Metres from the target to the eye, along the target's own axes. */
    offset: vec3f([0, 1.65, 0]),
    /** The way that the target faces, in its own space. */
    forward: forwardField,
    /** It turns and tilts with its target, as in a vehicle, and never turns that. */
    seated: bool(false),
    /** To the left. At 0 it looks along −Z or, when seated, the way that the target faces. */
    yaw: f32(0),
    /** Below the horizon, as for the other cameras. */
    pitch: f32(0),
    minPitch: f32(-1.5, { min: -1.571, max: 0 }),
    maxPitch: f32(1.5, { min: 0, max: 1.571 }),
    /** How far to either side it can look when seated. From π on, it turns all the way round. */
    maxYaw: f32(4, { min: 0 }),
    /** Seconds by which the eye lags behind a step or a crouch. */
    lag: f32(0.08, { min: 0, max: 1e3 }),
    /** Multiplies the turning by mouse, touch and stick. 0 leaves it to the game. */
    sensitivity: f32(1, { min: 0 }),
    invertY: bool(false),
    locksPointer: bool(true),
    turnsTarget: bool(true),
    /** The player's own model. Left empty it is the target, unless that is a seat. */
    body: entityRef(),
    /** Otherwise only its shadow and its reflections are seen. */
    showsBody: bool(false),
    /** The engine keeps this: the eye's height after the last two steps, and a platform's turn. */
    state: listOf<number>("numbers", Number.isFinite),
  },
  { requires: [Camera] },
);

export type Settings = Values<(typeof FirstPersonCamera)["schema"]>;

/** Undefined while the camera has no place to be. */
export function settingsOf(world: World, camera: Entity): Settings | undefined {
  if (getParent(world, camera)) {
    reportFault(world, camera, "FirstPersonCamera", 'it must have no parent. Set its "target".');
    return undefined;
  }
  const settings = rigSettings(world, camera, FirstPersonCamera, "maxYaw");
  return world.has(settings.target, Transform) ? settings : undefined;
}
