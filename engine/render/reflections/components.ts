// A reflector's plane is its entity's local y = 0, and its front is +Y.
import { defineBuiltInComponent } from "../../ecs/component.ts";
import { f32, rgb } from "../../ecs/field.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { RESOLUTION } from "../../scene/water.ts";

export const Mirror = defineBuiltInComponent(
  "Mirror",
  {
    tint: rgb([1, 1, 1]),
    /** Seen head-on; it rises to 1 at a graze. The mesh's material makes up the rest. */
    reflectance: f32(1, { min: 0, max: 1 }),
    /** Of the reflection, as a part of the screen's. */
    resolution: f32(1, RESOLUTION),
  },
  { requires: [MeshRenderer] },
);
