import source from "../../../shaders/voxel/blocks.wgsl" with { type: "text" };
import { Material } from "../../assets/material.ts";
import { texture } from "../../assets/texture.ts";
import { PointLight } from "../../render/lights/components.ts";
import { definePresentationPlugin } from "../../render/presentation.ts";
import { Water } from "../../render/reflections/served.ts";
import { defineBuiltInSurface } from "../../render/surfaces/define-surface.ts";
import { Wet } from "../../render/surfaces/wet.ts";
import { type BlockTypes, SLOTS, texturesOf } from "../blocks.ts";
import { ChunkLookers } from "../chunk-entities.ts";

const Blocks = defineBuiltInSurface(
  "VoxelBlocks",
  Object.fromEntries(SLOTS.map((slot) => [slot, texture("color")])),
  {
    file: "voxel/blocks.wgsl",
    source,
  },
);

function blockMaterial(blocks: BlockTypes): Material {
  const maps = Blocks(
    Object.fromEntries(texturesOf(blocks).map((map, slot) => [SLOTS[slot], map])),
  );
  // Each block says how wet it is. The layer itself only brings the passes that reflect.
  const wet = Object.values(blocks).some((type) => type.wet)
    ? [Wet({ amount: 0, shimmer: 0 })]
    : [];
  return new Material({
    name: "blocks",
    roughness: 0.92,
    alphaMode: "opaque",
    surface: [...wet, maps],
  });
}

const LAKE = {
  color: "#1d5560",
  depth: 12,
  opaqueDepth: 5,
  ripplesFrom: "anywhere",
  thrownLight: 0,
  caustics: 0,
} as const;

export const voxelLooksPlugin = definePresentationPlugin("voxel-looks", (app) => {
  app.extend(ChunkLookers, {
    materialOf: blockMaterial,
    lamp: ({ color, light }) => [PointLight({ color, ...light })],
    water: () => [Water(LAKE)],
  });
});
