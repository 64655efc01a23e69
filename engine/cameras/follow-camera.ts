import { vec3n } from "wgpu-matrix";
import { SystemSets } from "../app/systems.ts";
import { defineBuiltInComponent, type Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { bool, entityRef, f32, listOf, vec3f } from "../ecs/field.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { Input } from "../input/input.ts";
import { clamp } from "../math/scalar.ts";
import { lookRotation } from "../math/trs.ts";
import type { Vec3 } from "../math/types.ts";
import { Camera } from "../render/camera.ts";
import { definePresentationPlugin } from "../render/presentation.ts";
import { getParent } from "../transform/hierarchy.ts";
import { teleport } from "../transform/motion.ts";
import { OriginListeners } from "../transform/origin-shifts.ts";
import { Transform } from "../transform/transform.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { type Boom, chooseBoom } from "./boom.ts";
import { forwardField } from "./heading.ts";
import { awayFrom, readLook, STEEPEST } from "./looking.ts";
import { sweep } from "./obstacles.ts";
import { rigSettings } from "./rig-settings.ts";
import { detourRoom, type Probe } from "./sight-line.ts";
import { LOOK_HOLD, type Swing, swingBehind } from "./swing.ts";

/** Per second: how quickly it backs out again once a wall has passed. */
const RECOVERY = 4;
const SLACK = 1e-3;
const LEAST_CLEARANCE = 0.2;
/** The most of its field of view by which a raised camera aims above the target. */
const OVERLOOK = 0.3;

const followCameraPlugin = definePresentationPlugin("follow-cameras", (app) => {
  app.addSystem(followCameras, placeNewFollowCameras);
  app.extend(OriginListeners, shiftPivots);
});

/**
 * Trails an entity. It comes closer rather than enter a wall, and rises rather than enter the
 * entity. It must have no parent.
 */
export const FollowCamera = defineBuiltInComponent(
  "FollowCamera",
  {
    target: entityRef(),
    /** From the target to the point that is looked at, in world space. */
    offset: vec3f([0, 1.4, 0]),
    distance: f32(5, { min: 0 }),
    /** About Y; at 0 the camera is on the +Z side. */
    yaw: f32(0),
    /** Above the horizon. */
    pitch: f32(0.35, { min: -1.56, max: 1.56 }),
    /** Seconds by which it lags. */
    lag: f32(0.08, { min: 0 }),
    /** Multiplies the turning by mouse, touch and stick. 0 leaves it to the game. */
    sensitivity: f32(1, { min: 0 }),
    invertY: bool(false),
    /** It swings round behind the target as that turns. */
    followsHeading: bool(false),
    /** Seconds by which that swing lags. */
    headingLag: f32(0.5, { min: 0, max: 1e6 }),
    /** The way that the target faces, in its own space. */
    forward: forwardField,
    /** The engine keeps this: seconds until it swings freely again, after the player has looked round. */
    lookHold: f32(0, { min: 0 }),
    /** The engine keeps this: the point looked at, then the distance and lift that walls force. */
    state: listOf<number>("numbers", (part) => typeof part === "number"),
  },
  { requires: [Camera], plugin: followCameraPlugin },
);

/** The radius of a ball around the camera that holds its near plane. */
function clearanceOf(world: World, camera: Entity): number {
  const { near, fov } = world.store(Camera);
  const { aspect } = world.resource(Input);
  const radius = near[camera] * Math.hypot(1, Math.tan(fov[camera] / 2) * Math.hypot(1, aspect));
  // The renderer reports a lens that gives none.
  return radius > LEAST_CLEARANCE && radius < Infinity ? radius : LEAST_CLEARANCE;
}

/** The place on the boom that is nearest to `wanted`, and in neither the target nor a thin thing. */
function reachOn({ line, closest }: Boom, wanted: number): number {
  const reach = Math.min(line.length, Math.max(wanted, closest));
  return line.gaps.find(([start, end]) => reach > start && reach < end)?.[1] ?? reach;
}

/** By the player's look to the `right`, and with the target. */
function turn(world: World, settings: Values<typeof FollowCamera.schema>, right: number): Swing {
  const yaw = settings.yaw - right;
  if (!settings.followsHeading) return { yaw, hold: 0 };
  const hold = right === 0 ? settings.lookHold : LOOK_HOLD;
  const isNew = settings.state.length === 0;
  return swingBehind(world, settings, { yaw, hold }, isNew ? Infinity : world.time.delta);
}

function follow(world: World, camera: Entity): void {
  const { delta } = world.time;
  const settings = rigSettings(world, camera, FollowCamera, "lag");
  const { target, offset, sensitivity, state } = settings;
  // A zoom that writes to the store may overshoot.
  const distance = Math.max(settings.distance, 0);
  const lag = Math.max(settings.lag, 0);
  if (!world.has(target, Transform)) return;
  const [right, down] = readLook(world, delta);
  const tilt = down * sensitivity * (settings.invertY ? -1 : 1);
  const pitch = clamp(settings.pitch + tilt, -STEEPEST, STEEPEST);

  const anchor = vec3n.add(getWorldPosition(world, target), offset) as Vec3;
  // The transform system reports such a target. The camera waits where it is.
  if (!anchor.every(Number.isFinite)) return;
  const isNew = state.length === 0 || !(vec3n.distance(state, anchor) <= distance + 1);
  const { yaw, hold } = turn(world, settings, right * sensitivity);
  const trailing = isNew ? anchor : vec3n.lerp(anchor, state, Math.exp(-delta / lag));
  const previous = getWorldPosition(world, camera);

  const radius = clearanceOf(world, camera);
  const span = distance + vec3n.distance(anchor, trailing) + detourRoom(radius);
  const area = {
    centre: anchor,
    radius: Math.max(span, isNew ? 0 : vec3n.distance(anchor, previous)),
  };
  const probe: Probe = (from, direction, length, size) =>
    sweep(world, { from, direction, length, radius: size, ignore: target, area });
  /** As near to `to` as the camera can get from `from`. */
  const towards = (from: Vec3, to: Vec3): Vec3 => {
    const length = vec3n.distance(from, to);
    if (length < 1e-6) return to;
    const direction = vec3n.divScalar(vec3n.subtract(to, from), length) as Vec3;
    const free = probe(from, direction, length, radius);
    return free >= length ? to : (vec3n.addScaled(from, direction, free) as Vec3);
  };

  const pivot = towards(anchor, trailing as Vec3);
  const [lastReach, lastLift = 0] = isNew ? [distance] : state.slice(3);
  const kept = Math.exp(-RECOVERY * delta);
  const eased = { reach: distance + (lastReach - distance) * kept, lift: lastLift * kept };
  const boom = chooseBoom(world, { probe, pivot, yaw, pitch, distance, radius, target, ...eased });
  const reach = reachOn(boom, eased.reach);
  const position = vec3n.addScaled(pivot, boom.away, reach) as Vec3;
  // When raised it looks a little over the target, so that the way ahead still shows.
  const overlook = Math.min(boom.lift, world.store(Camera).fov[camera] * OVERLOOK || 0);
  const rotation = lookRotation(vec3n.negate(awayFrom(yaw, pitch + boom.lift - overlook)));

  // The picture is interpolated along a straight line, which must cut neither a corner nor the target.
  const stride = vec3n.distance(previous, position);
  const tolerance = radius / 2;
  const isCut =
    isNew ||
    !(stride <= reach + vec3n.distance(state, pivot) + radius) ||
    (stride > tolerance && vec3n.distance(towards(previous, position), position) > tolerance);
  const lift = boom.lift < SLACK ? 0 : boom.lift;
  world.set(camera, FollowCamera, {
    yaw,
    pitch,
    lookHold: hold,
    state: [...pivot, Math.max(reach, SLACK), lift],
  });
  world.set(camera, Transform, { position, rotation });
  if (isCut) teleport(world, camera, ...position);
}

function shiftPivots(world: World, offset: Vec3, isShifted: (root: Entity) => boolean): void {
  const { state } = world.store(FollowCamera);
  for (const camera of world.query(FollowCamera, Transform)) {
    if (getParent(world, camera) || !isShifted(camera)) continue;
    state[camera] = state[camera].map((part, axis) => part + (offset[axis] ?? 0));
  }
}

/** Last in the step, once physics and animation have moved the target. */
const followCameras = defineSystem({
  name: "followCameras",
  set: SystemSets.cameras,
  query: [FollowCamera, Transform],
  run(world, cameras) {
    for (const camera of cameras) follow(world, camera);
  },
});

/** So that a picture drawn before the first step is already right. */
const placeNewFollowCameras = defineSystem({
  name: "placeNewFollowCameras",
  phase: "frame",
  query: [FollowCamera, Transform],
  run(world, cameras) {
    const { state } = world.store(FollowCamera);
    for (const camera of cameras) {
      if (state[camera].length === 0) follow(world, camera);
    }
  },
});
