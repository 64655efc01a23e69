// A game asks for `hero.fbx` as `hero.fbx.glb`, which these make as it is needed.

import { existsSync } from "node:fs";
import { isAbsolute, join } from "node:path";
import { AssetInternals } from "../../assets/asset-cache.ts";
import {
  type AssetSource,
  AssetSources,
  isForeign,
  isWebAddress,
} from "../../assets/asset-source.ts";
import { messageOf } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { type Converted, type ConvertOptions, convertModel } from "./convert-model.ts";

/** The model that a path stands in for, unless there is really a file of that name. */
export function originalOf(path: string): string | undefined {
  const original = path.replace(/\.glb$/, "");
  return original !== path && isForeign(original) && !existsSync(path) ? original : undefined;
}

/** Keeps each result until `version` changes. */
export class ConversionCache {
  private readonly known = new Map<string, { version: string; result: Promise<Converted> }>();

  convert(path: string, version: string, options: ConvertOptions): Promise<Converted> {
    if (this.known.get(path)?.version !== version) {
      const result = convertModel(path, options);
      this.known.set(path, { version, result });
      result.then(
        ({ warnings }) =>
          process.stderr.write(warnings.map((each) => `warning: ${each}\n`).join("")),
        () => {},
      );
    }
    return (this.known.get(path) as { result: Promise<Converted> }).result;
  }
}

/** Lets a headless world whose files are in `folder` read such models. */
export function convertOnDemand(world: World, folder: string): void {
  const source = world.resource(AssetInternals).source as AssetSource;
  world.extend(AssetSources, {
    ...source,
    async read(path, onProgress) {
      const inside = join(folder, path);
      const isOutside = isAbsolute(path) && !existsSync(inside.replace(/\.glb$/, ""));
      const original = isWebAddress(path) ? undefined : originalOf(isOutside ? path : inside);
      if (!original) return source.read(path, onProgress);
      const { glb, warnings } = await convertModel(original).catch((error) => {
        throw new Error(causeOf(error, original));
      });
      for (const warning of warnings) world.log.warn(warning);
      return glb;
    },
  });
}

/** A conversion's fault, for a caller that names the file itself. */
export const causeOf = (error: unknown, path: string): string =>
  messageOf(error).replace(`Cannot convert ${path}: `, "");
