import { type Document, ImageUtils, type Texture } from "@gltf-transform/core";
import { messageOf } from "../../ecs/messages.ts";
import { decodeRaster, encodeRaster } from "../texture/image-files.ts";
import { hasAlpha, levelsOf, type Raster } from "../texture/raster.ts";
import { primitivesOf } from "./foreign-meshes.ts";
import type { Input } from "./formats/format.ts";

/** The part of the pixels of which one channel passes a test. Levels are 0..1. */
function shareOf(raster: Raster, channel: number, test: (level: number) => boolean): number {
  const { data, channels } = raster;
  const top = levelsOf(raster) - 1;
  let count = 0;
  for (let at = channel; at < data.length; at += channels) count += Number(test(data[at] / top));
  return (count * channels) / data.length;
}

function alphaModeOf(raster: Raster): "OPAQUE" | "MASK" | "BLEND" {
  if (!hasAlpha(raster)) return "OPAQUE";
  const clear = shareOf(raster, raster.channels - 1, (alpha) => alpha < 0.5);
  // An alpha channel that hides everything, or nothing, holds something else.
  if (clear === 0 || clear > 0.995) return "OPAQUE";
  return shareOf(raster, raster.channels - 1, (alpha) => alpha > 0.1 && alpha < 0.9) > 0.3
    ? "BLEND"
    : "MASK";
}

const isNormalMap = (raster: Raster): boolean =>
  raster.channels >= 3 &&
  shareOf(raster, 2, (blue) => blue > 0.75) > 0.7 &&
  shareOf(raster, 0, (red) => red > 0.75) < 0.4;

async function embed(texture: Texture, { files, warn }: Input): Promise<Raster | undefined> {
  const name = texture.getName();
  try {
    const bytes = texture.getImage()?.length ? texture.getImage() : files.read(name);
    if (!bytes) throw new Error("it was not found");
    const raster = await decodeRaster(bytes, { turnsUpright: false });
    const type = ImageUtils.getMimeType(new Uint8Array(bytes));
    const isKept = type === "image/png" || type === "image/jpeg";
    texture.setImage(isKept ? new Uint8Array(bytes) : await encodeRaster(raster, "png"));
    texture
      .setMimeType(isKept ? type : "image/png")
      .setURI("")
      .setName(name.replace(/^.*[\\/]/, ""));
    return raster;
  } catch (error) {
    warn(`the texture "${name}" was left out: ${messageOf(error)}.`);
    texture.dispose();
    return undefined;
  }
}

/** Brings every image into the document as PNG or JPEG, and fits the materials to them. */
export async function embedTextures(document: Document, input: Input): Promise<void> {
  const root = document.getRoot();
  const used = new Set(primitivesOf(document).map((primitive) => primitive.getMaterial()));
  for (const material of root.listMaterials()) if (!used.has(material)) material.dispose();
  for (const texture of root.listTextures()) {
    const users = root
      .listMaterials()
      .filter((material) => texture.listParents().includes(material));
    const raster = users.length > 0 ? await embed(texture, input) : void texture.dispose();
    for (const material of raster ? users : []) {
      if (material.getNormalTexture() === texture && !isNormalMap(raster as Raster)) {
        input.warn(`the bump map "${texture.getName()}" is no normal map, and was left out.`);
        material.setNormalTexture(null);
      }
      if (material.getBaseColorTexture() !== texture) continue;
      const [red, green, blue, alpha] = material.getBaseColorFactor();
      // These formats show the texture in place of the colour, which may have been left black.
      if (red + green + blue < 0.01) material.setBaseColorFactor([1, 1, 1, alpha]);
      if (material.getAlphaMode() === "OPAQUE")
        material.setAlphaMode(alphaModeOf(raster as Raster));
    }
  }
  for (const material of root.listMaterials()) {
    // Exporters disagree on whether 0 or 1 is clear, and nobody models what cannot be seen.
    if (material.getAlpha() === 0) material.setAlpha(1).setAlphaMode("OPAQUE");
  }
}
