import source from "../../../shaders/surfaces/skin.wgsl" with { type: "text" };
import blur from "../../../shaders/surfaces/skin-blur.wgsl" with { type: "text" };
import light from "../../../shaders/surfaces/skin-light.wgsl" with { type: "text" };
import { f32 } from "../../ecs/field.ts";
import { SurfacesInUse } from "../geometry/surfaces-in-use.ts";
import { ADD } from "../gpu/blending.ts";
import { type Defines, type Shader, shadersIn } from "../gpu/shader.ts";
import { definePass } from "../graph/pass.ts";
import type { FullscreenDraw } from "../graph/pass-context.ts";
import { defineTexture } from "../graph/resources.ts";
import { OpaqueLists } from "../lights/culling.ts";
import { lightingInputs, withLighting } from "../lights/lighting-features.ts";
import { STORED_SURFACES, storedSurfaceModule } from "../lights/shaders.ts";
import { definePresentationPlugin } from "../presentation.ts";
import { GBuffer, SceneColor } from "../targets.ts";
import { defineBuiltInSurface } from "./define-surface.ts";

const define = shadersIn("surfaces");
const lightShader = define("skin-light", light, storedSurfaceModule);
const blurShader = define("skin-blur", blur, storedSurfaceModule);

const SkinLight = defineTexture("skin-light", { format: "rgba16float" });
const BlurredRows = defineTexture("skin-rows", { format: "rgba16float" });

const skinPass = definePass({
  name: "skin",
  stage: "lighting",
  scope: "view",
  after: ["deferred-lighting"],
  before: ["selection-rings?"],
  reads: [...Object.values(GBuffer), OpaqueLists],
  optionalReads: lightingInputs,
  writes: [SkinLight, BlurredRows],
  modifies: [SceneColor],
  runIf: (world) => world.resource(SurfacesInUse).defines.SKIN === true,
  run(pass) {
    const draw = (base: Shader, defines: Defines, { bind, ...how }: FullscreenDraw): void => {
      const lit = withLighting(pass, base, OpaqueLists);
      pass.drawFullscreen(lit.shader, {
        ...how,
        mask: { depth: GBuffer.depth, only: "surfaces" },
        defines: { ...lit.defines, ...defines },
        bind: { ...lit.bind, ...STORED_SURFACES, ...bind },
      });
    };
    draw(lightShader, { DIFFUSE_ONLY: true }, { target: SkinLight });
    draw(blurShader, { ROWS: true }, { target: BlurredRows, bind: { skinLight: SkinLight } });
    draw(blurShader, {}, { target: SceneColor, blend: ADD, bind: { skinLight: BlurredRows } });
  },
});

/** Spreads diffuse light under an opaque surface, red the farthest. Highlights stay sharp. */
export const Skin = defineBuiltInSurface(
  "Skin",
  {
    /** Millimetres that red light spreads. */
    radius: f32(8, { min: 0.5, max: 64 }),
  },
  {
    file: "surfaces/skin.wgsl",
    source,
    lightingDefine: "SKIN",
    plugin: definePresentationPlugin("skin", (app) => app.addPass(skinPass)),
  },
);
