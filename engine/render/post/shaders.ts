import debugView from "../../../shaders/post/debug-view.wgsl" with { type: "text" };
import exposure from "../../../shaders/post/exposure.wgsl" with { type: "text" };
import resample from "../../../shaders/post/resample.wgsl" with { type: "text" };
import toneMap from "../../../shaders/post/tone-map.wgsl" with { type: "text" };
import { shadersIn } from "../gpu/shader.ts";
import { listReaderModule } from "../lights/shaders.ts";
import { shaderModules } from "../shader-modules.ts";

const define = shadersIn("post");
const { fullscreen, color, normals } = shaderModules;
export const exposureModule = define("exposure", exposure);

export const toneMapShader = define("tone-map", toneMap, fullscreen, color, exposureModule);
export const debugShader = define(
  "debug-view",
  debugView,
  fullscreen,
  color,
  normals,
  listReaderModule,
);
export const resampleShader = define("resample", resample, fullscreen, color);
