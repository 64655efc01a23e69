import source from "../../../shaders/surfaces/wet.wgsl" with { type: "text" };
import march from "../../../shaders/surfaces/wet-march.wgsl" with { type: "text" };
import reflections from "../../../shaders/surfaces/wet-reflections.wgsl" with { type: "text" };
import { f32 } from "../../ecs/field.ts";
import type { World } from "../../ecs/world.ts";
import { SurfacesInUse } from "../geometry/surfaces-in-use.ts";
import { shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import { Output } from "../graph/resources.ts";
import { OpaqueLists } from "../lights/culling.ts";
import { lightingInputs, withLighting } from "../lights/lighting-features.ts";
import { STORED_SURFACES, storedSurfaceModule } from "../lights/shaders.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { RenderSettings } from "../settings.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { defineBuiltInSurface } from "./define-surface.ts";

const UNIT = { min: 0, max: 1 };
const define = shadersIn("surfaces");
const shader = define(
  "wet-reflections",
  reflections,
  define("wet-march", march, storedSurfaceModule),
);

const isInUse = (world: World): boolean => world.resource(SurfacesInUse).defines.WET === true;

const reflectionPass = definePass({
  name: "wet-reflections",
  stage: "lighting",
  scope: "view",
  after: ["deferred-lighting", "background?", "skin?"],
  reads: [SceneColor, ...Object.values(GBuffer), OpaqueLists],
  optionalReads: lightingInputs,
  writes: [SceneColor],
  runIf: (world) => isInUse(world) && world.resource(RenderSettings).values.wetReflections,
  run(pass) {
    const lit = withLighting(pass, shader, OpaqueLists);
    const bind = { ...lit.bind, ...STORED_SURFACES, scene: SceneColor };
    pass.drawFullscreen(lit.shader, { target: SceneColor, defines: lit.defines, bind });
  },
});

const calibrationPass = definePass({
  name: "wet-calibration",
  stage: "toneMap",
  reads: [...Object.values(GBuffer), OpaqueLists],
  optionalReads: lightingInputs,
  modifies: [Output],
  runIf: (world) => isInUse(world) && world.resource(RenderSettings).values.view.startsWith("wet"),
  run(pass) {
    const lit = withLighting(pass, shader, OpaqueLists);
    const { view } = pass.world.resource(RenderSettings).values;
    pass.drawFullscreen(lit.shader, {
      target: Output,
      defines: { ...lit.defines, CALIBRATION: true, STEPS: view === "wet-steps" },
      bind: { ...lit.bind, ...STORED_SURFACES },
    });
  },
});

/** Darkens and polishes an opaque surface, and makes it mirror what is on screen. */
export const Wet = defineBuiltInSurface(
  "Wet",
  {
    amount: f32(1, UNIT),
    /** How much of level ground lies under water, which fills the bumps of earlier layers. */
    puddles: f32(0.4, UNIT),
    /** Metres. */
    puddleSize: f32(1.5, { min: 1e-3, max: 1e6 }),
    /** Roughens reflections with moving noise. */
    shimmer: f32(0.3, UNIT),
  },
  {
    file: "surfaces/wet.wgsl",
    source,
    lightingDefine: "WET",
    plugin: definePresentationPlugin("wet", (app) => app.addPass(reflectionPass, calibrationPass)),
  },
);
