import { defineExtension } from "../ecs/extension.ts";
import { describe } from "../ecs/messages.ts";
import type { Image } from "./texture.ts";

/** `total` is 0 while it is unknown. It may throw, to refuse a file that is too large. */
export type ProgressListener = (loaded: number, total: number) => void;

/** How a platform reaches files. Its errors give the cause; the caller names the file. */
export interface AssetSource {
  /** Whether a local file may pull in others from the web. */
  readonly followsWebLinks: boolean;
  /** `path` is a web address, or a path with forward slashes from the game's `public` folder. */
  read(path: string, onProgress: ProgressListener): Promise<Uint8Array>;
  /** Where a media element can stream the file from. */
  addressOf(path: string): string;
  /** Reads a file that the engine itself imported with `{ type: "file" }`. */
  readBundled(path: string): Promise<Uint8Array>;
  decodeImage(bytes: Uint8Array): Promise<Image>;
}

/** How a world reaches files. The last one counts. */
export const AssetSources = defineExtension<AssetSource>("AssetSources");

/** A model that is read as the GLB file which the tools make from it, at its path plus `.glb`. */
export const isForeign = (path: string): boolean =>
  /\.(obj|dae|3ds|fbx|md5mesh|md5anim)$/i.test(path);

/** The dev server's answer when it cannot convert a model. The body says why. */
export const CANNOT_CONVERT = 422;

export function isWebAddress(path: string): boolean {
  return /^(https?:|blob:|data:|\/\/)/i.test(path);
}

/** The same path with forward slashes and without `.` or inner `..` parts. */
export function normalizePath(path: string): string {
  if (typeof path !== "string") {
    throw new Error(
      `A file's path must be a string, not ${describe(path)}. Is an argument missing?`,
    );
  }
  if (isWebAddress(path)) return path;
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== ".") parts.push(part);
  }
  return parts.join("/");
}

export async function download(
  url: URL | string,
  onProgress?: ProgressListener,
): Promise<Uint8Array> {
  const response = await fetch(url);
  if (response.status === 404) throw new Error("the file was not found");
  if (response.status === CANNOT_CONVERT) throw new Error(await response.text());
  if (!response.ok)
    throw new Error(`the server answered ${response.status} ${response.statusText}`);

  const total = Number(response.headers.get("content-length"));
  onProgress?.(0, total);
  const reader = response.body?.getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  let loaded = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    chunks.push(part.value);
    loaded += part.value.length;
    // A compressed response is longer than its header says.
    onProgress?.(loaded, total && Math.max(total, loaded));
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}
