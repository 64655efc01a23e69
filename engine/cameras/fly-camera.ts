import { vec3 } from "wgpu-matrix";
import { defineBuiltInComponent } from "../ecs/component.ts";
import { f32 } from "../ecs/field.ts";
import { defineSystem } from "../ecs/system.ts";
import { defineAction, defineStick } from "../input/actions.ts";
import { Input } from "../input/input.ts";
import { clamp } from "../math/scalar.ts";
import { lookRotation } from "../math/trs.ts";
import { Camera } from "../render/camera.ts";
import { definePresentationPlugin } from "../render/presentation.ts";
import { Transform } from "../transform/transform.ts";
import { TransformState } from "../transform/transform-state.ts";
import { awayFrom, LONGEST_FRAME, readLook, STEEPEST, ZOOM_PER_PIXEL } from "./looking.ts";
import { rigSettings } from "./rig-settings.ts";

const Fly = defineStick("fly");
const Rise = defineAction("fly.rise", ["KeyE", "GamepadRightTrigger"]);
const Sink = defineAction("fly.sink", ["KeyQ", "GamepadLeftTrigger"]);
const Hurry = defineAction("fly.hurry", ["ShiftLeft", "ShiftRight", "GamepadLeftStick"]);
const HURRY = 4;
/** So that no amount of scrolling overflows the speed. */
const FASTEST = 1e20;

const flyCameraPlugin = definePresentationPlugin("fly-cameras", (app) => {
  app.addSystem(flyCameras);
});

/** Flies from its Transform, even in a pause: WASD, Q and E, Shift; drag to look, scroll for speed. */
export const FlyCamera = defineBuiltInComponent(
  "FlyCamera",
  { speed: f32(5, { min: 0 }) },
  { requires: [Camera], plugin: flyCameraPlugin },
);

const flyCameras = defineSystem({
  name: "flyCameras",
  phase: "pose",
  before: ["updateTransforms"],
  query: [FlyCamera, Transform],
  run(world, cameras) {
    const input = world.resource(Input);
    const seconds = Math.min(world.time.realDelta, LONGEST_FRAME);
    const { speed } = world.store(FlyCamera);
    for (const camera of cameras) {
      world.resource(TransformState).kernel.repair(camera);
      let { position, rotation } = world.get(camera, Transform);
      const [right, down] = readLook(world, seconds);
      if (right !== 0 || down !== 0) {
        const [x, y, z] = vec3.transformQuat([0, 0, 1], rotation);
        const pitch = clamp(Math.asin(clamp(y, -1, 1)) + down, -STEEPEST, STEEPEST);
        rotation = lookRotation(vec3.negate(awayFrom(Math.atan2(x, z) - right, pitch)));
      }
      const zoom = Math.exp(-input.wheelDelta * ZOOM_PER_PIXEL);
      speed[camera] = Math.min(rigSettings(world, camera, FlyCamera).speed * zoom, FASTEST);

      const [sideways, ahead] = input.stick(Fly);
      const way = vec3.transformQuat([sideways, 0, -ahead], rotation);
      way[1] += input.axis(Sink, Rise);
      const distance = speed[camera] * seconds * (input.isDown(Hurry) ? HURRY : 1);
      vec3.addScaled(position, way, distance, position);
      world.set(camera, Transform, { position, rotation });
    }
  },
});
