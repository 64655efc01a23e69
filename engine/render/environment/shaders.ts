import atmosphere from "../../../shaders/environment/atmosphere.wgsl" with { type: "text" };
import background from "../../../shaders/environment/background.wgsl" with { type: "text" };
import capture from "../../../shaders/environment/capture.wgsl" with { type: "text" };
import convolve from "../../../shaders/environment/convolve.wgsl" with { type: "text" };
import cubeFace from "../../../shaders/environment/cube-face.wgsl" with { type: "text" };
import environment from "../../../shaders/environment/environment.wgsl" with { type: "text" };
import fog from "../../../shaders/environment/fog.wgsl" with { type: "text" };
import picture from "../../../shaders/environment/picture.wgsl" with { type: "text" };
import sky from "../../../shaders/environment/sky.wgsl" with { type: "text" };
import skyData from "../../../shaders/environment/sky-data.wgsl" with { type: "text" };
import { shadersIn } from "../gpu/shader.ts";
import { shaderModules } from "../shader-modules.ts";

const define = shadersIn("environment");
const { fullscreen, view } = shaderModules;

const skyDataModule = define("sky-data", skyData);
const skyModule = define("sky", sky, skyDataModule);
const pictureModule = define("picture", picture);
const cubeFaceModule = define("cube-face", cubeFace, fullscreen);

export const environmentModule = define("environment", environment);
export const fogModule = define("fog", fog, view);

export const atmosphereShader = define("atmosphere", atmosphere, fullscreen, skyDataModule);
export const captureShader = define("capture", capture, cubeFaceModule, skyModule, pictureModule);
export const convolveShader = define("convolve", convolve, cubeFaceModule);
export const backgroundShader = define(
  "background",
  background,
  fullscreen,
  skyModule,
  pictureModule,
  environmentModule,
  fogModule,
);
