import { readFile } from "node:fs/promises";
import { decodeTga } from "@lunapaint/tga-codec";
import { decode } from "fast-png";
import { errorIn } from "../../ecs/messages.ts";
import { writeWhole } from "../write-whole.ts";
import { orientationOf, upright } from "./orientation.ts";
import { pickChannels, type Raster } from "./raster.ts";
import { readPng } from "./read-png.ts";
import { writePng } from "./write-png.ts";

const MOST_PIXELS = 8192 ** 2;
const TGA_TYPES = [1, 2, 3, 9, 10, 11];

export type ImageFormat = "png" | "jpeg" | "webp";

function checkSize(width: number, height: number): void {
  if (width * height > MOST_PIXELS)
    throw new Error(`it is ${width}×${height}, and the limit is as many pixels as 8192×8192`);
}

/** Without the channels that hold nothing of their own, unless the file `isColour`. */
function reduced(rgba: Raster, isColour: boolean): Raster {
  const { data } = rgba;
  let [isGrey, isOpaque] = [!isColour, true];
  for (let at = 0; at < data.length && (isGrey || isOpaque); at += 4) {
    isGrey &&= data[at] === data[at + 1] && data[at] === data[at + 2];
    isOpaque &&= data[at + 3] === 255;
  }
  return !isGrey && !isOpaque
    ? rgba
    : pickChannels(rgba, [...(isGrey ? [0] : [0, 1, 2]), ...(isOpaque ? [] : [3])]);
}

async function decodeStored(file: Buffer): Promise<Raster> {
  const isPng = file.length > 26 && file.toString("latin1", 1, 4) === "PNG";
  const unreadable = (cause: unknown): never => {
    throw new Error("it is damaged, or is no PNG, JPEG, WebP, BMP or TGA image", { cause });
  };
  // TGA has no signature.
  if (file.length > 18 && file[1] <= 1 && TGA_TYPES.includes(file[2])) {
    checkSize(file.readUInt16LE(12), file.readUInt16LE(14));
    const { image } = await decodeTga(new Uint8Array(file)).catch(unreadable);
    return reduced(
      { width: image.width, height: image.height, channels: 4, data: image.data },
      false,
    );
  }
  const image = new Bun.Image(file, { autoOrient: false });
  const size = isPng
    ? { width: file.readUInt32BE(16), height: file.readUInt32BE(20) }
    : await image.metadata().catch(unreadable);
  checkSize(size.width, size.height);
  try {
    const plain = isPng ? readPng(file) : undefined;
    if (plain) return plain;
    if (isPng && file[24] === 16) {
      const { width, height, channels, data } = decode(file);
      return { width, height, channels, data: data as Uint16Array };
    }
    // Bun's codecs read the rest, but give no raw pixels.
    const rgba = readPng(await image.png({ compressionLevel: 0 }).buffer()) as Raster;
    return reduced(rgba, isPng && (file[25] & 2) !== 0);
  } catch (error) {
    return unreadable(error);
  }
}

/** Errors give the cause; the caller names the file. */
export async function decodeRaster(
  bytes: Uint8Array,
  { turnsUpright = true } = {},
): Promise<Raster> {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const stored = await decodeStored(file);
  return turnsUpright ? upright(stored, orientationOf(file)) : stored;
}

/** Only PNG holds 16 bits, and JPEG no alpha. WebP loses nothing. */
export async function encodeRaster(raster: Raster, format: ImageFormat): Promise<Uint8Array> {
  if (format === "png") return writePng(raster, raster.data.length > 2 ** 24 ? 2 : 6);
  const image = new Bun.Image(writePng(raster, 0));
  return (format === "jpeg" ? image.jpeg({ quality: 95 }) : image.webp({ lossless: true })).bytes();
}

export function formatOf(path: string): ImageFormat {
  const extension = /\.(png|jpe?g|webp)$/i.exec(path)?.[1].toLowerCase();
  if (!extension)
    throw new Error(`Cannot write ${path}: its name must end in .png, .jpg or .webp.`);
  return extension.replace("jpg", "jpeg") as ImageFormat;
}

/** Reads a PNG, JPEG, WebP, BMP or TGA file, turned upright as its EXIF tag asks. */
export async function readImage(path: string): Promise<Raster> {
  try {
    return await decodeRaster(await readFile(path));
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const fault = { ENOENT: "the file was not found", EISDIR: "it is a folder" }[code as "ENOENT"];
    throw errorIn(`Cannot read ${path}`, fault ? new Error(fault) : error);
  }
}

/** Writes a PNG, JPEG or WebP file, by the path's extension, whole or not at all. */
export async function writeImage(path: string, raster: Raster): Promise<void> {
  await writeWhole(path, await encodeRaster(raster, formatOf(path)));
}
