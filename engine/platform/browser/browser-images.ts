import { withoutExif } from "../../assets/exif.ts";
import { exactPixels, type Image, MAX_TEXTURE_SIZE } from "../../assets/texture.ts";

/** The file's own numbers, as glTF asks: no colour management, no premultiplying. */
const RAW: ImageBitmapOptions = { colorSpaceConversion: "none", premultiplyAlpha: "none" };

/**
 * Firefox multiplies a bitmap's colour by its alpha as it copies it to the GPU, and divides again,
 * which loses the colour of clear texels. A video frame of the bitmap gives its bytes unchanged.
 */
async function keepExactPixels(bitmap: ImageBitmap): Promise<void> {
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    if (frame.format !== "BGRA") return;
    const pixels = new Uint8Array(bitmap.width * bitmap.height * 4);
    await frame.copyTo(pixels);
    let isOpaque = true;
    for (let at = 0; at < pixels.length; at += 4) {
      const blue = pixels[at];
      pixels[at] = pixels[at + 2];
      pixels[at + 2] = blue;
      isOpaque &&= pixels[at + 3] === 255;
    }
    if (!isOpaque) exactPixels.set(bitmap, pixels);
  } finally {
    frame.close();
  }
}

export async function decodeImage(bytes: Uint8Array): Promise<Image> {
  const blob = new Blob([withoutExif(bytes) as Uint8Array<ArrayBuffer>]);
  let data = await createImageBitmap(blob, RAW).catch(() => {
    throw new Error("it is damaged, or is not a PNG, JPEG or WebP image");
  });
  const shrink = MAX_TEXTURE_SIZE / Math.max(data.width, data.height);
  if (shrink < 1) {
    const [resizeWidth, resizeHeight] = [data.width, data.height].map((side) =>
      Math.max(1, Math.round(side * shrink)),
    );
    data = await createImageBitmap(data, {
      ...RAW,
      resizeWidth,
      resizeHeight,
      resizeQuality: "high",
    });
  }
  // Where video frames are turned off, the bitmap has to do.
  if (navigator.userAgent.includes("Gecko/")) await keepExactPixels(data).catch(() => {});
  return { width: data.width, height: data.height, data };
}
