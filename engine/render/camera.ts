import { defineBuiltInComponent, type Values } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { f32, i32, oneOf, rgb } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { Transform } from "../transform/transform.ts";

export const TONE_MAPPINGS = ["neutral", "filmic", "reinhard", "reinhard-channel", "none"] as const;

/** Looks along its entity's −Z. The entity's scale is ignored. */
export const Camera = defineBuiltInComponent(
  "Camera",
  {
    projection: oneOf("perspective", "orthographic"),
    /** The vertical field of view of a perspective camera. */
    fov: f32(Math.PI / 3, { min: 0.0001, max: 3.14 }),
    /** How many metres an orthographic camera sees from bottom to top. */
    height: f32(10, { min: 1e-9 }),
    near: f32(0.1),
    /** An orthographic camera takes infinity to mean 2,000 m past `near`. */
    far: f32(Infinity),
    /** Of several cameras, the one with the highest priority draws. */
    priority: i32(0),
    background: rgb([0, 0, 0]),
    /** Multiplies the scene's light before tone mapping. */
    exposure: f32(1, { min: 0 }),
    toneMapping: oneOf(...TONE_MAPPINGS),
    /** The exposed luminance that Reinhard's curves map to white. */
    whitePoint: f32(4, { min: 0.01 }),
  },
  { requires: [Transform] },
);

type CameraValues = Values<typeof Camera.schema>;

/** How far past `near` an orthographic camera draws, if its `far` is infinite. */
const ORTHOGRAPHIC_DEPTH = 2000;

export const hasUsablePlanes = ({ projection, near, far }: CameraValues): boolean =>
  far > near && near > (projection === "orthographic" ? -Infinity : 0);

/** The depths between which a camera draws. The defaults stand in for planes that are wrong. */
export function depthRangeOf(values: CameraValues): [near: number, far: number] {
  const { near, far } = hasUsablePlanes(values) ? values : (Camera.defaults as CameraValues);
  const isEndlessBox = values.projection === "orthographic" && far === Infinity;
  return [near, isEndlessBox ? near + ORTHOGRAPHIC_DEPTH : far];
}

/** The camera that draws, or `NO_ENTITY`. */
export function getActiveCamera(world: World): Entity {
  const { priority } = world.store(Camera);
  let best = NO_ENTITY;
  for (const camera of world.query(Camera, Transform)) {
    const lead = best === NO_ENTITY ? 1 : priority[camera] - priority[best];
    // Query order shifts as entities go, so ties are settled by slot.
    if (lead > 0 || (lead === 0 && camera < best)) best = camera;
  }
  return best;
}
