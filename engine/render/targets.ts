import { defineTexture } from "./graph/resources.ts";

/** Linear HDR light, before exposure. */
export const SceneColor = defineTexture("scene-color", { format: "rgba16float" });

/** What opaque surfaces leave for the lighting. */
export const GBuffer = {
  /** Base colour; ambient occlusion in alpha. */
  albedo: defineTexture("albedo", { format: "rgba8unorm-srgb" }),
  /** The world-space normal, packed. `unpackNormal` in `shaderModules.normals` reads it. */
  normal: defineTexture("normal", { format: "rgba8unorm" }),
  /** Roughness, metalness, the finish (0 if unlit, 1 if plain), and the share that blobs let through. */
  material: defineTexture("material", { format: "rgba8unorm" }),
  /** Reversed: 1 at the near plane, 0 for the sky. */
  depth: defineTexture("depth", { format: "depth32float" }),
} as const;
