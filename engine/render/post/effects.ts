export { AmbientOcclusion } from "../environment/ambient-occlusion.ts";
export { AntiAliasing } from "./anti-aliasing.ts";
export { AutoExposure } from "./auto-exposure.ts";
export { Bloom } from "./bloom.ts";
export { Outline } from "./outline.ts";
export { SelectionRing } from "./selection-ring.ts";
