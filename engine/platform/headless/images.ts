import { decode, encode } from "fast-png";
import { type Image, MAX_TEXTURE_SIZE } from "../../assets/texture.ts";
import type { Picture } from "../../render/renderer.ts";

/** Bun's codecs read every format but give no raw pixels, so the image goes by way of a plain PNG. */
export async function decodeImage(bytes: Uint8Array): Promise<Image & Picture> {
  let plain: Uint8Array;
  try {
    plain = await new Bun.Image(bytes, { autoOrient: false })
      .resize(MAX_TEXTURE_SIZE, MAX_TEXTURE_SIZE, { fit: "inside", withoutEnlargement: true })
      .png({ compressionLevel: 0 })
      .bytes();
  } catch (cause) {
    throw new Error("it is damaged, or is not a PNG, JPEG or WebP image", { cause });
  }
  const { width, height, data } = decode(plain);
  return { width, height, data: data as Uint8Array };
}

export function encodePng({ width, height, data }: Picture): Uint8Array {
  return encode({ width, height, data, channels: 4 });
}
