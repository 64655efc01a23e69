import mirror from "../../../shaders/reflections/mirror.wgsl" with { type: "text" };
import reflection from "../../../shaders/reflections/reflection.wgsl" with { type: "text" };
import reflector from "../../../shaders/reflections/reflector.wgsl" with { type: "text" };
import underwater from "../../../shaders/reflections/underwater.wgsl" with { type: "text" };
import water from "../../../shaders/reflections/water.wgsl" with { type: "text" };
import waterData from "../../../shaders/reflections/water-data.wgsl" with { type: "text" };
import waterDepth from "../../../shaders/reflections/water-depth.wgsl" with { type: "text" };
import waterLight from "../../../shaders/reflections/water-light.wgsl" with { type: "text" };
import { shadersIn } from "../gpu/shader.ts";
import { lightingModule } from "../lights/shaders.ts";
import { shaderModules } from "../shader-modules.ts";

const define = shadersIn("reflections");
const waterDataModule = define("water-data", waterData, lightingModule);
const reflectorModule = define("reflector", reflector, shaderModules.view);
const reflectionModule = define("reflection", reflection, reflectorModule, lightingModule);

export const waterLightModule = define("water-light", waterLight, waterDataModule);
export const mirrorShader = define("mirror", mirror, reflectionModule);
export const waterShader = define("water", water, reflectionModule, waterDataModule);
export const waterDepthShader = define("water-depth", waterDepth, reflectorModule);
export const underwaterShader = define(
  "underwater",
  underwater,
  shaderModules.fullscreen,
  waterDataModule,
);
