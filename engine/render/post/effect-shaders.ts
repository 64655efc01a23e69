import bloom from "../../../shaders/post/bloom.wgsl" with { type: "text" };
import fxaa from "../../../shaders/post/fxaa.wgsl" with { type: "text" };
import outline from "../../../shaders/post/outline.wgsl" with { type: "text" };
import outlineMask from "../../../shaders/post/outline-mask.wgsl" with { type: "text" };
import ring from "../../../shaders/post/selection-ring.wgsl" with { type: "text" };
import { groundMarksModule } from "../geometry/ground-marks.ts";
import { materialModule } from "../geometry/shaders.ts";
import { shadersIn } from "../gpu/shader.ts";
import { shaderModules } from "../shader-modules.ts";
import { exposureModule } from "./shaders.ts";

const define = shadersIn("post");
const { fullscreen, color } = shaderModules;

export const bloomShader = define("bloom", bloom, fullscreen, exposureModule);
export const fxaaShader = define("fxaa", fxaa, fullscreen, color);
export const outlineMaskShader = define("outline-mask", outlineMask, materialModule, color);
export const outlineShader = define("outline", outline, fullscreen);
export const ringShader = define("selection-ring", ring, groundMarksModule);
