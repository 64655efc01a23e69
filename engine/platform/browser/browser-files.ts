import { type AssetSource, download, isWebAddress } from "../../assets/asset-source.ts";
import { type Image, MAX_TEXTURE_SIZE } from "../../assets/texture.ts";

/** The file's own numbers, as glTF asks: no colour management, no premultiplying. */
const RAW: ImageBitmapOptions = { colorSpaceConversion: "none", premultiplyAlpha: "none" };

async function decodeImage(bytes: Uint8Array): Promise<Image> {
  const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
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
  return { width: data.width, height: data.height, data };
}

/** Files under `base`, which is itself relative to the page. */
export function browserFiles(base: string): AssetSource {
  const root = new URL(base.replace(/\/?$/, "/"), document.baseURI);
  const encode = (path: string): string =>
    path.replace(/^\/+/, "").split("/").map(encodeURIComponent).join("/");
  const addressOf = (path: string): string =>
    new URL(isWebAddress(path) ? path : encode(path), root).href;
  return {
    followsWebLinks: true,
    addressOf,
    read: (path, onProgress) => download(addressOf(path), onProgress),
    readBundled: (path) => download(new URL(path, import.meta.url)),
    decodeImage,
  };
}
