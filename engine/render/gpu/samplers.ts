/** Bilinear within and between levels, clamped at the edges. */
export const SMOOTH: GPUSamplerDescriptor = {
  minFilter: "linear",
  magFilter: "linear",
  mipmapFilter: "linear",
};
