import type { Texture } from "../assets/texture.ts";
import { describe } from "../ecs/messages.ts";
import { type Color, parseColor } from "../math/color.ts";
import type { BlockAction } from "./actions.ts";
import type { ChunkSettings } from "./build-chunk.ts";
import { Shape } from "./volume.ts";

const SHAPES = { smooth: Shape.Smooth, cube: Shape.Cube, liquid: Shape.Liquid, none: Shape.None };
export const SLOTS = ["firstMap", "secondMap", "thirdMap", "fourthMap"] as const;
const MOST_TYPES = 255;

/** How a kind of block looks and acts. */
export interface BlockType {
  /** Default `"smooth"`. `"none"` cannot be seen or felt, which suits an activator. */
  readonly shape?: keyof typeof SHAPES;
  readonly color?: Color;
  /** Multiplies the colour, repeats every 2 m, and is bumped by its brightness. A world may have four. */
  readonly texture?: Texture;
  /** From 0 to 1. */
  readonly wet?: number;
  /** Makes it a lamp. */
  readonly light?: { readonly intensity: number; readonly range: number };
  /** Run when a `VoxelViewer` steps on it, into it or up against it; and by `Voxels.use`. */
  readonly onTouch?: BlockAction;
  readonly onUse?: BlockAction;
}

export type BlockTypes = Readonly<Record<string, BlockType>>;

export const texturesOf = (blocks: BlockTypes): Texture[] => [
  ...new Set(Object.values(blocks).flatMap((type) => type.texture ?? [])),
];

export function chunkSettings(seed: number, blocks: BlockTypes): ChunkSettings {
  const names = ["air", ...Object.keys(blocks)];
  const textures = texturesOf(blocks);
  if (!Number.isSafeInteger(seed))
    throw new Error(`A voxel world's seed must be a whole number, not ${describe(seed)}.`);
  if (Object.hasOwn(blocks, "air"))
    throw new Error('"air" is built in, and cannot be a block type.');
  if (names.length > MOST_TYPES + 1)
    throw new Error(`A voxel world may have ${MOST_TYPES} block types, not ${names.length - 1}.`);
  if (textures.length > SLOTS.length)
    throw new Error(
      `Blocks may have ${SLOTS.length} textures between them, not ${textures.length}.`,
    );

  const settings = {
    seed,
    names,
    shapes: new Uint8Array(256),
    looks: new Float32Array(256 * 8),
    lamps: new Uint8Array(256),
  };
  for (const [
    name,
    { shape = "smooth", color = "#ffffff", texture: map, wet = 0, light },
  ] of Object.entries(blocks)) {
    const [id, rgb] = [names.indexOf(name), parseColor(color)];
    if (!rgb)
      throw new Error(
        `The block "${name}" has the colour ${describe(color)}. Use "#rrggbb" or [r, g, b].`,
      );
    if (!Object.hasOwn(SHAPES, shape))
      throw new Error(`The block "${name}" has an unknown shape, ${describe(shape)}.`);
    settings.shapes[id] = SHAPES[shape];
    settings.lamps[id] = Number(light !== undefined);
    settings.looks.set(
      [
        ...rgb,
        1 - wet,
        ...SLOTS.map((_, slot) => Number(map !== undefined && textures[slot] === map)),
      ],
      id * 8,
    );
  }
  return settings;
}
