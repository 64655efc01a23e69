// What a world logs, laid at the door of the entity that it is about.

import { normalizePath } from "../assets/asset-source.ts";
import type { Entity } from "../ecs/entity.ts";
import { columnsOf, componentsIn } from "../ecs/inspection.ts";
import type { LogLevel } from "../ecs/log.ts";
import type { World } from "../ecs/world.ts";
import { pathOf, SceneId } from "../scene/files/components.ts";
import type { SceneDocument } from "../scene/files/migrations.ts";
import { Place } from "../scene/files/place.ts";
import { isPart } from "../scene/parts.ts";

/** A message of a world's log. */
export interface Report {
  readonly level: LogLevel;
  readonly message: string;
  /** Of the scene's entity that it is about, if any. */
  readonly path?: string;
}

/** As `labelOf` spells it. */
const ENTITY = /\bentity (\d+)( "[^"]*")?/;
/** The file that a loader's message begins with. */
const FILE = /^Cannot load (.+?): |^([^:]+\.\w+): /;

/** Undefined for an entity that is no scene's. */
export function scenePathOf(world: World, entity: Entity): string | undefined {
  return isPart(world, entity) || world.has(entity, SceneId) ? pathOf(world, entity) : undefined;
}

/** The message with the entity's path in place of its number, which means nothing in a file. */
export function reportOf(world: World, level: LogLevel, message: string): Report {
  const [label, number, name] = ENTITY.exec(message) ?? [];
  const path = world.isAlive(Number(number)) ? scenePathOf(world, Number(number)) : undefined;
  if (!label || !path) return { level, message };
  return { level, path, message: message.replace(label, () => `entity${name ?? ` "${path}"`}`) };
}

/** Calls `listener` with each new message, which is still reported as before. */
export function listenToLog(
  world: World,
  listener: (level: LogLevel, message: string) => void,
): void {
  const { report } = world.log;
  world.log.report = (level, message, cause) => {
    listener(level, message);
    report(level, message, cause);
  };
}

/**
 * The messages that still hold, as a document is edited. A log says each thing once, so an edit
 * empties it, and what is still wrong is said again. But a file or an asset is read only once, so
 * what was said of that is kept for as long as it is in use.
 */
export class MirrorReports {
  /** Those that an `entities[n]` in a message counts through. */
  listed: readonly { id: string }[] = [];
  private readonly heard = new Map<string, Report>();
  /** The keys of those heard since the latest edit. */
  private readonly recent = new Set<string>();
  private assets: NonNullable<SceneDocument["assets"]> = {};

  constructor(
    private readonly world: World,
    private readonly file: string,
  ) {}

  get all(): Report[] {
    return [...this.heard].flatMap(([key, report]) => {
      const file = this.fileOf(report);
      if (!file) return report;
      const [path] = this.usersOf(file);
      if (path) return { ...report, path };
      return this.recent.has(key) || this.isAssetFile(file) ? report : [];
    });
  }

  hear(level: LogLevel, message: string): void {
    const [place, index] = /^.*?: entities\[(\d+)\]\.?/.exec(message) ?? [];
    const entry = message.startsWith(`${this.file}: `) ? this.listed[Number(index)] : undefined;
    const report = entry
      ? { level, path: entry.id, message: message.slice(place?.length) }
      : reportOf(this.world, level, message);
    const key = `${report.path} ${report.message}`;
    this.heard.set(key, report);
    this.recent.add(key);
  }

  /** Call it before an edit is shown. Returns the ids of the entities to make afresh. */
  beginEdit({ assets = {} }: SceneDocument): Set<string> {
    const suspects = new Set<string>();
    for (const [key, report] of this.heard) {
      const asset = this.assetOf(report);
      if (asset ? assets[asset] === this.assets[asset] : this.fileOf(report)) continue;
      if (report.path) suspects.add(report.path.split("/")[0]);
      this.heard.delete(key);
    }
    this.recent.clear();
    this.assets = assets;
    this.world.log.warnings.length = 0;
    this.world.log.errors.length = 0;
    return suspects;
  }

  private fileOf({ path, message }: Report): string | undefined {
    const [, unloaded, warnedOf] = FILE.exec(message) ?? [];
    return path ? undefined : (unloaded ?? warnedOf);
  }

  private assetOf({ message }: Report): string | undefined {
    if (!message.startsWith("assets")) return undefined;
    const table = new Place("assets");
    return Object.keys(this.assets).find((id) => message.startsWith(`${table.at(id)}.`));
  }

  private isAssetFile(file: string): boolean {
    return Object.values(this.assets).some((entry) => JSON.stringify(entry).includes(file));
  }

  /** The paths of the entities whose model, prefab, sky or sound is that file. */
  private usersOf(file: string): string[] {
    const { world } = this;
    const wanted = normalizePath(file);
    return componentsIn(world).flatMap((component) => {
      if (component.schema.src?.kind !== "text") return [];
      const sources = columnsOf(world, component).src as string[];
      return world
        .query(component)
        .filter((entity) => normalizePath(sources[entity]) === wanted)
        .flatMap((entity) => scenePathOf(world, entity) ?? []);
    });
  }
}
