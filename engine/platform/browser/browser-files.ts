import { type AssetSource, download, isWebAddress } from "../../assets/asset-source.ts";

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
    decodeImage: async (bytes) => (await import("./browser-images.ts")).decodeImage(bytes),
  };
}
