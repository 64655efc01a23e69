import autoExposure from "../../../shaders/post/auto-exposure.wgsl" with { type: "text" };
import bloom from "../../../shaders/post/bloom.wgsl" with { type: "text" };
import debugView from "../../../shaders/post/debug-view.wgsl" with { type: "text" };
import exposure from "../../../shaders/post/exposure.wgsl" with { type: "text" };
import fxaa from "../../../shaders/post/fxaa.wgsl" with { type: "text" };
import outline from "../../../shaders/post/outline.wgsl" with { type: "text" };
import outlineMask from "../../../shaders/post/outline-mask.wgsl" with { type: "text" };
import resample from "../../../shaders/post/resample.wgsl" with { type: "text" };
import ring from "../../../shaders/post/selection-ring.wgsl" with { type: "text" };
import toneMap from "../../../shaders/post/tone-map.wgsl" with { type: "text" };
import { groundMarksModule } from "../geometry/ground-marks.ts";
import { materialModule } from "../geometry/shaders.ts";
import { shadersIn } from "../gpu/shader.ts";
import { listReaderModule } from "../lights/shaders.ts";
import { shaderModules } from "../shader-modules.ts";

const define = shadersIn("post");
const { fullscreen, color, normals } = shaderModules;
const exposureModule = define("exposure", exposure);

export const autoExposureShader = define("auto-exposure", autoExposure, color);
export const bloomShader = define("bloom", bloom, fullscreen, exposureModule);
export const toneMapShader = define("tone-map", toneMap, fullscreen, color, exposureModule);
export const debugShader = define(
  "debug-view",
  debugView,
  fullscreen,
  color,
  normals,
  listReaderModule,
);
export const fxaaShader = define("fxaa", fxaa, fullscreen, color);
export const resampleShader = define("resample", resample, fullscreen, color);
export const outlineMaskShader = define("outline-mask", outlineMask, materialModule, color);
export const outlineShader = define("outline", outline, fullscreen);
export const ringShader = define("selection-ring", ring, groundMarksModule);
