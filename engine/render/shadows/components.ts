import { defineBuiltInComponent } from "../../ecs/component.ts";
import { entityRef, f32, i32 } from "../../ecs/field.ts";

export const Shadows = defineBuiltInComponent("Shadows", {
  /** Widens the filter, in texels of the shadow map. */
  softness: f32(1, { min: 0, max: 3 }),
  /** For a directional light: metres from the camera at which its shadows have faded out. */
  distance: f32(60, { min: 0.1, max: 1e5 }),
  /** For a directional light: what its shadows are centred on, in place of the camera. */
  focus: entityRef(),
  /** When there are more lights than the budget, higher ones win; then those that look largest. */
  priority: i32(0),
});

/** The meshes of the entity and of everything under it cast no shadow. */
export const NoShadow = defineBuiltInComponent("NoShadow");
