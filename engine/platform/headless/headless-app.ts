import { readFile } from "node:fs/promises";
import { isAbsolute, join, resolve } from "node:path";
import type { App, AppOptions } from "../../app/app.ts";
import {
  type AssetSource,
  download,
  isWebAddress,
  type ProgressListener,
} from "../../assets/asset-source.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import { memoryStore } from "../../scene/saves/save-store.ts";
import { createPlatformApp } from "../create-app.ts";
import { simulationPlugins } from "../plugins/simulation-plugins.ts";
import { decodeImage } from "./images.ts";

/** What `createHeadlessApp` takes. All of it is optional. */
export interface HeadlessOptions extends AppOptions {
  /** The folder that asset paths are relative to. Default: `public` in the working directory. */
  assets?: string;
  /** The save slots' texts. Give two games the same map, and one can load what the other saved. */
  saves?: Map<string, string>;
}

const READ_FAULTS: Record<string, string> = {
  ENOENT: "the file was not found",
  ENOTDIR: "the file was not found",
  EISDIR: "it is a folder, not a file",
  EACCES: "permission to read it was denied",
};

async function readLocal(
  folder: string,
  path: string,
  onProgress: ProgressListener,
): Promise<Uint8Array> {
  // In a page, "/fox.glb" means the public folder's; so it does here, if it is there.
  const inside = join(folder, path);
  const file = isAbsolute(path) && !(await Bun.file(inside).exists()) ? path : inside;
  onProgress(0, Bun.file(file).size);
  try {
    return new Uint8Array(await readFile(file));
  } catch (cause) {
    const fault = READ_FAULTS[(cause as NodeJS.ErrnoException).code ?? ""];
    if (!fault) throw cause;
    throw new Error(file === path ? fault : `${fault} (${file})`, { cause });
  }
}

function localFiles(folder: string): AssetSource {
  return {
    followsWebLinks: false,
    read: (path, onProgress) =>
      isWebAddress(path) ? download(path, onProgress) : readLocal(folder, path, onProgress),
    addressOf: (path) => path,
    readBundled: (path) => Bun.file(path).bytes(),
    decodeImage,
  };
}

export const HEADLESS_OPTIONS: (keyof HeadlessOptions)[] = [
  "assets",
  "saves",
  "plugins",
  "capacity",
  "fixedStep",
  "seed",
  "maxStepsPerFrame",
];

/** An app under Bun, with no page and no loop. Its `plugins` are `simulationPlugins` by default. */
export function createHeadlessApp(options: HeadlessOptions = {}): App {
  warnOfUnknown("createHeadlessApp", options, HEADLESS_OPTIONS);
  const files = localFiles(resolve(options.assets ?? "public"));
  const plugins = options.plugins ?? simulationPlugins;
  return createPlatformApp({ files, saves: memoryStore(options.saves) }, { ...options, plugins });
}
