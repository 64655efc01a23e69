import { mat4, vec3, vec3n } from "wgpu-matrix";
import { type ComponentValue, defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { bool, entityRef, f32, vec3f } from "../ecs/field.ts";
import { defineSystem } from "../ecs/system.ts";
import type { World } from "../ecs/world.ts";
import { Input } from "../input/input.ts";
import type { Bounds } from "../math/bounds.ts";
import { clamp } from "../math/scalar.ts";
import { lookRotation } from "../math/trs.ts";
import type { Vec3 } from "../math/types.ts";
import { Camera } from "../render/camera.ts";
import { definePresentationPlugin } from "../render/presentation.ts";
import { noteShift } from "../script/shifts.ts";
import { getParent } from "../transform/hierarchy.ts";
import { OriginListeners } from "../transform/origin-shifts.ts";
import { Transform } from "../transform/transform.ts";
import { getDisplayedMatrix } from "../transform/world-space.ts";
import { awayFrom, RADIANS_PER_PIXEL, STEEPEST, ZOOM_PER_PIXEL } from "./looking.ts";
import { rigSettings } from "./rig-settings.ts";

const PAN_PER_PIXEL = 0.0015;

const orbitCameraPlugin = definePresentationPlugin("orbit-cameras", (app) => {
  app.addSystem(orbitCameras);
  app.extend(OriginListeners, shiftTargets);
});

/** Circles a point. Drag to turn, drag with the right button to pan, scroll to zoom. */
export const OrbitCamera = defineBuiltInComponent(
  "OrbitCamera",
  {
    /** In world space, or from the followed entity. */
    target: vec3f(),
    follow: entityRef(),
    distance: f32(5, { min: 0 }),
    /** About Y; at 0 the camera is on the +Z side. */
    yaw: f32(0),
    /** Above the horizon. */
    pitch: f32(0.3),
    draggable: bool(true),
  },
  { requires: [Camera], plugin: orbitCameraPlugin },
);

/** A Camera and an OrbitCamera that show all of `bounds` in a picture of the given shape. */
export function frameBounds(bounds: Bounds, aspect = 1): ComponentValue[] {
  const fov = 0.7;
  const size = vec3.subtract(bounds.max, bounds.min);
  const radius = vec3.length(size) / 2 || 1;
  // Something flat is shown from its broad side.
  const isThin = (axis: number): boolean => size[axis] < radius * 0.2;
  const yaw = isThin(2) ? 0 : isThin(0) ? Math.PI / 2 : 0.6;
  const pitch = isThin(1) ? 0.9 : isThin(2) || isThin(0) ? 0 : 0.3;

  const viewFromWorld = mat4.rotateY(mat4.rotationX(pitch), -yaw);
  const slope = Math.tan(fov / 2) * 0.92;
  let distance = radius * 0.1;
  for (let corner = 0; corner < 8; corner++) {
    const offset = size.map((side, axis) => (corner & (1 << axis) ? side : -side) / 2);
    const [x, y, z] = vec3.transformMat4(offset, viewFromWorld);
    distance = Math.max(distance, z + Math.max(Math.abs(x) / aspect, Math.abs(y)) / slope);
  }
  return [
    Camera({ fov, near: distance / 100 }),
    OrbitCamera({ target: vec3.midpoint(bounds.min, bounds.max), distance, yaw, pitch }),
  ];
}

function shiftTargets(world: World, offset: Vec3, isShifted: (root: Entity) => boolean): void {
  for (const camera of world.query(OrbitCamera, Transform)) {
    const { target, follow } = world.get(camera, OrbitCamera);
    // With `follow`, the target is measured from that entity, which moves by itself.
    if (getParent(world, camera) || !isShifted(camera) || world.has(follow, Transform)) continue;
    world.set(camera, OrbitCamera, { target: vec3n.add(target, offset) });
    noteShift(world, [camera, OrbitCamera, "target"], offset);
  }
}

const orbitCameras = defineSystem({
  name: "orbitCameras",
  phase: "pose",
  before: ["updateTransforms"],
  query: [OrbitCamera, Transform],
  run(world, cameras) {
    const input = world.resource(Input);
    const [right, down] = input.pointerDelta;
    for (const camera of cameras) {
      const orbit = rigSettings(world, camera, OrbitCamera);
      orbit.distance = Math.max(orbit.distance, 0);
      if (orbit.draggable) {
        orbit.distance *= Math.exp(input.wheelDelta * ZOOM_PER_PIXEL);
        if (input.isDown("MouseLeft")) {
          orbit.yaw -= right * RADIANS_PER_PIXEL;
          orbit.pitch = clamp(orbit.pitch + down * RADIANS_PER_PIXEL, -STEEPEST, STEEPEST);
        }
      }
      const away = awayFrom(orbit.yaw, orbit.pitch);
      const rotation = lookRotation(vec3.negate(away));
      if (orbit.draggable && (input.isDown("MouseRight") || input.isDown("MouseMiddle"))) {
        const slide = vec3.transformQuat([-right, down, 0], rotation);
        vec3.addScaled(orbit.target, slide, orbit.distance * PAN_PER_PIXEL, orbit.target);
      }
      world.set(camera, OrbitCamera, orbit);

      const position = vec3.addScaled(orbit.target, away, orbit.distance);
      if (world.has(orbit.follow, Transform)) {
        vec3.add(position, mat4.getTranslation(getDisplayedMatrix(world, orbit.follow)), position);
      }
      world.set(camera, Transform, { position, rotation });
    }
  },
});
