import { defineBuiltInComponent, type Values } from "../../ecs/component.ts";
import { bool, f32, quatf, vec3f } from "../../ecs/field.ts";
import { Transform } from "../../transform/transform.ts";
import { RigidBody, SIZE } from "../components.ts";

const EITHER_WAY = { min: -1, max: 1 };
const SPEED = { min: 0.01, max: 1e4 };

export const Vehicle = defineBuiltInComponent(
  "Vehicle",
  {
    /** Below 0 it reverses. Against the way that it is going, it first brakes. */
    throttle: f32(0, EITHER_WAY),
    /** 1 is hard right. */
    steer: f32(0, EITHER_WAY),
    brake: f32(0, { min: 0, max: 1 }),
    /** Locks the wheels that do not steer, which then slide. */
    handbrake: bool(false),
    /** Metres a second squared that the engine gives from rest, and the brakes, if the tyres hold. */
    acceleration: f32(6, SIZE),
    braking: f32(30, SIZE),
    /** Metres a second at which the engine has nothing left, forwards and in reverse. */
    topSpeed: f32(45, SPEED),
    reverseSpeed: f32(10, SPEED),
    /** Radians. At speed it steers no farther than the tyres can follow. */
    maxSteer: f32(0.6, { min: 0, max: 1.4 }),
    /** Seconds that the steering takes from straight to hard over. */
    steerTime: f32(0.2, SIZE),
    /** The engine keeps these: metres a second along +Z, and where the steering has got to. */
    speed: f32(),
    steered: f32(0, EITHER_WAY),
    /** And these: what the wheels did to the body in the latest step, in world space. */
    force: vec3f(),
    torque: vec3f(),
  },
  { requires: [RigidBody], inPlay: ["speed", "steered", "force", "torque"] },
);

export const Wheel = defineBuiltInComponent(
  "Wheel",
  {
    /** Metres. Left at 0, it becomes that of the meshes on the entity and under it. */
    radius: f32(0, { min: 0, max: 1e3 }),
    steers: bool(false),
    drives: bool(true),
    /** The tyre's friction on a collider of the default friction. It goes up and down with that. */
    grip: f32(1, { min: 0, max: 100 }),
    /** Metres that it can rise from where it is placed, which is where it rests under the vehicle. */
    travel: f32(0.2, { min: 0.001, max: 1e3 }),
    /** How many times a second the spring would bounce. More is stiffer. */
    frequency: f32(1.6, { min: 0.2, max: 20 }),
    /** At 0 it bounces on, and at 1 it just does not bounce. */
    damping: f32(0.45, { min: 0, max: 5 }),
    /** The engine keeps the rest. `load` is in newtons, and `slip` is how fast the tyre slides. */
    grounded: bool(false),
    load: f32(),
    slip: f32(),
    /** Metres that it has risen, and radians that it has steered and rolled, and rolls in a second. */
    lift: f32(),
    yaw: f32(),
    roll: f32(),
    rollSpeed: f32(),
    /** Its Transform as it was placed, before any lift, steering or rolling. */
    isMounted: bool(false),
    mountedAt: vec3f(),
    mountedTurn: quatf(),
  },
  // Scenes keep `lift`, `yaw`, `roll` and the mount, as the saved Transform includes them.
  { requires: [Transform], inPlay: ["grounded", "load", "slip", "rollSpeed"] },
);

export type VehicleSettings = Values<(typeof Vehicle)["schema"]>;
export type WheelSettings = Values<(typeof Wheel)["schema"]>;
