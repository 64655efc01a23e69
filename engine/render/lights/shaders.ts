import blockDepths from "../../../shaders/lights/block-depths.wgsl" with { type: "text" };
import brdf from "../../../shaders/lights/brdf.wgsl" with { type: "text" };
import coarse from "../../../shaders/lights/coarse-lists.wgsl" with { type: "text" };
import deferred from "../../../shaders/lights/deferred.wgsl" with { type: "text" };
import ranges from "../../../shaders/lights/depth-ranges.wgsl" with { type: "text" };
import fine from "../../../shaders/lights/fine-pruning.wgsl" with { type: "text" };
import forward from "../../../shaders/lights/forward.wgsl" with { type: "text" };
import bounds from "../../../shaders/lights/light-bounds.wgsl" with { type: "text" };
import data from "../../../shaders/lights/light-data.wgsl" with { type: "text" };
import masks from "../../../shaders/lights/light-masks.wgsl" with { type: "text" };
import shapes from "../../../shaders/lights/light-shapes.wgsl" with { type: "text" };
import lighting from "../../../shaders/lights/lighting.wgsl" with { type: "text" };
import listReader from "../../../shaders/lights/read-lists.wgsl" with { type: "text" };
import storedSurface from "../../../shaders/lights/stored-surface.wgsl" with { type: "text" };
import tiles from "../../../shaders/lights/tiles.wgsl" with { type: "text" };
import { materialModule, surfaceModule } from "../geometry/shaders.ts";
import { shadersIn } from "../gpu/shader.ts";
import { shaderModules } from "../shader-modules.ts";
import { GBuffer } from "../targets.ts";

const define = shadersIn("lights");

const dataModule = define("light-data", data);
const tilesModule = define("tiles", tiles, shaderModules.view, dataModule);
const blockDepthsModule = define("block-depths", blockDepths, tilesModule);
const shapesModule = define("light-shapes", shapes, dataModule);
const brdfModule = define("brdf", brdf, surfaceModule);

export const listReaderModule = define("read-lists", listReader, tilesModule);
export const lightingModule = define(
  "lighting",
  lighting,
  listReaderModule,
  shapesModule,
  brdfModule,
);

export const boundsShader = define("light-bounds", bounds, tilesModule);
export const masksShader = define("light-masks", masks, tilesModule);
export const rangesShader = define("depth-ranges", ranges, blockDepthsModule);
export const coarseShader = define("coarse-lists", coarse, tilesModule);
export const fineShader = define("fine-pruning", fine, blockDepthsModule, shapesModule);
export const forwardShader = define("forward", forward, materialModule, lightingModule);
/** For passes that light the G-buffer. Bind `STORED_SURFACES` for it. */
export const storedSurfaceModule = define(
  "stored-surface",
  storedSurface,
  shaderModules.fullscreen,
  shaderModules.normals,
  lightingModule,
);
export const STORED_SURFACES = {
  albedos: GBuffer.albedo,
  normals: GBuffer.normal,
  materials: GBuffer.material,
  depths: GBuffer.depth,
};
export const deferredShader = define("deferred", deferred, storedSurfaceModule);
