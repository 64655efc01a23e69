import source from "../../../shaders/surfaces/foliage.wgsl" with { type: "text" };
import { f32 } from "../../ecs/field.ts";
import { defineBuiltInSurface } from "./define-surface.ts";

const METRES = { min: 0, max: 1e3 };

/** Leaves: two-sided cut-outs that light shines through, and that the `Wind` moves. */
export const Foliage = defineBuiltInSurface(
  "Foliage",
  {
    translucency: f32(0.5, { min: 0, max: 1 }),
    /** Metres above the entity's origin at which it sways fully. The root stands still. */
    height: f32(1, { min: 1e-3, max: 1e3 }),
    /** Metres that a gale would bend it, and that it would shake each leaf. */
    sway: f32(0.4, METRES),
    flutter: f32(0.03, METRES),
  },
  {
    file: "surfaces/foliage.wgsl",
    source,
    reach: ({ sway, flutter }) => sway + flutter,
    isLeaf: true,
    lightingDefine: "TRANSLUCENT",
  },
);
