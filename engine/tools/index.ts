// `minamo/tools`: what the command line does to files, for scripts of your own. It needs Bun.
export { type Converted, type ConvertOptions, convertModel } from "./convert/convert-model.ts";
export { type DeriveOptions, deriveTexture } from "./texture/derive.ts";
export { type FlattenOptions, flattenTexture } from "./texture/flatten.ts";
export { readImage, writeImage } from "./texture/image-files.ts";
export { type MatchOptions, matchTexture } from "./texture/match.ts";
export type { Raster } from "./texture/raster.ts";
