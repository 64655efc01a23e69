import type { Inputs, Values } from "../ecs/component.ts";
import { asset, bool, type Field, f32, oneOf, u32, vec2f } from "../ecs/field.ts";
import { describe, quoteAll } from "../ecs/messages.ts";
import { defaultValues, parseOptions } from "../ecs/options.ts";
import { consoleLog } from "../ecs/unknown-options.ts";

/** WebGPU's default limit on a texture's side. Larger files are scaled down as they load. */
export const MAX_TEXTURE_SIZE = 8192;

/** Pixels, top row first, with straight alpha. The material slot decides if they are sRGB. */
export interface Image {
  readonly width: number;
  readonly height: number;
  /** Four bytes a pixel, rgba; or a browser's decoded bitmap. */
  readonly data: Uint8Array | Uint8ClampedArray | ImageBitmap;
}

/** The rgba bytes of those bitmaps that the browser would change on their way to the GPU. */
export const exactPixels = new WeakMap<object, Uint8Array>();

const KINDS = ["color", "data", "normal", "height", "derivative"] as const;

/** What an image's values mean. Only `"color"` is sRGB. */
export type TextureKind = (typeof KINDS)[number];

/** The fields of a `Texture`. */
export const textureSchema = {
  /** If it is given, a material refuses the texture where it needs another kind. */
  kind: oneOf("any", ...KINDS),
  wrapU: oneOf("repeat", "clamp", "mirror"),
  wrapV: oneOf("repeat", "clamp", "mirror"),
  filter: oneOf("linear", "nearest"),
  mipmaps: bool(true),
  /** 0 reads the mesh's `uvs`, 1 its `secondUvs`. */
  uvSet: u32(0, { max: 1 }),
  /** UVs are scaled, rotated, then offset, as in KHR_texture_transform. */
  scale: vec2f([1, 1]),
  rotation: f32(0),
  offset: vec2f([0, 0]),
};

/** How a texture is sampled, and placed on the mesh. */
export type TextureOptions = Inputs<typeof textureSchema>;

/** An image, and how a material samples it. Textures that share an image share its GPU memory. */
export class Texture {
  readonly options: Readonly<Values<typeof textureSchema>>;

  constructor(
    readonly image: Image,
    options: TextureOptions = {},
  ) {
    if (typeof image !== "object" || !image || image instanceof Promise) {
      const advice = "For a file, await world.resource(Assets).loadTexture(src)";
      throw new Error(
        `A Texture takes { width, height, data }, not ${describe(image)}. ${advice}.`,
      );
    }
    const { width, height, data } = image;
    const fits = (side: number): boolean =>
      Number.isInteger(side) && side >= 1 && side <= MAX_TEXTURE_SIZE;
    if (!fits(width) || !fits(height)) {
      throw new Error(
        `A texture's sides must be 1 to ${MAX_TEXTURE_SIZE}, not ${width}×${height}.`,
      );
    }
    if (!data || ("length" in data && data.length !== width * height * 4)) {
      const given = data ? data.length : "none";
      throw new Error(
        `A ${width}×${height} texture needs ${width * height * 4} bytes, not ${given}.`,
      );
    }
    for (const name in textureSchema) {
      if (name in image)
        consoleLog.warn(`Texture ignores "${name}" on its image. Give it in the second argument.`);
    }
    this.options = {
      ...defaultValues(textureSchema),
      ...parseOptions("Texture", textureSchema, options),
    };
  }
}

type TextureField = Field<Texture | null, Texture | null, (Texture | null)[]>;

/** A field that holds a texture, or null. */
export function texture(kind: TextureKind = "color"): TextureField {
  if (!KINDS.includes(kind)) throw new Error(`A texture's kind is one of ${quoteAll(KINDS)}.`);
  const field = asset(Texture, `Texture of the kind "${kind}"`);
  const fits = (input: unknown): boolean =>
    !(input instanceof Texture) || input.options.kind === "any" || input.options.kind === kind;
  const parse = (input: unknown): unknown => (fits(input) ? field.parse(input) : undefined);
  return { ...field, textureKind: kind, parse } as TextureField;
}

export const textureKindOf = (field: Field): TextureKind | undefined =>
  (field as { textureKind?: TextureKind })?.textureKind;
