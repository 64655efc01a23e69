import { describe, messageOf } from "../../ecs/messages.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import type { JsonObject, Place } from "./place.ts";

type Fields = Record<string, unknown>;

/** A scene or a save as its JSON has it. */
export interface SceneDocument {
  format: "minamo-scene" | "minamo-save";
  version: number;
  assets?: Record<string, Fields>;
  resources?: Record<string, unknown>;
  entities: {
    id: string;
    parent?: string;
    prefab?: string;
    components?: Record<string, Fields | null>;
    overrides?: Record<string, Record<string, Fields | null> | null>;
  }[];
}

/** Changes a document of one revision, in place, into one of the next. */
export type Migration = (document: SceneDocument) => void;

/** The engine's own: the first takes version 1 to 2. */
const FORMAT_MIGRATIONS: readonly Migration[] = [];
export const FORMAT_VERSION = FORMAT_MIGRATIONS.length + 1;

export const GameMigrations = defineResource(
  "GameMigrations",
  (): { list: readonly Migration[] } => ({ list: [] }),
);

/**
 * Lists, oldest first, the changes that the game has made to its own components. A file notes how
 * many it has had, and gets the rest as it loads. Only ever add to the end.
 */
export function setMigrations(world: World, migrations: readonly Migration[]): void {
  world.resource(GameMigrations).list = migrations;
}

function applyFrom(
  first: number,
  list: readonly Migration[],
  document: JsonObject,
  place: Place,
  maker: string,
): void {
  if (first > list.length) {
    place.fail(`the file is from a newer ${maker}. Update the ${maker} to open it.`);
  }
  for (let index = first; index < list.length; index++) {
    try {
      list[index](document as unknown as SceneDocument);
    } catch (error) {
      place.fail(`migration ${index + 1} failed: ${messageOf(error)}`, error);
    }
  }
}

/** Applies the engine's own migrations. */
export function upgradeFormat(document: JsonObject, file: Place): void {
  const { version } = document;
  if (!Number.isInteger(version) || (version as number) < 1) {
    file.at("version").expect(`a whole number such as ${describe(FORMAT_VERSION)}`, version);
  }
  applyFrom((version as number) - 1, FORMAT_MIGRATIONS, document, file.at("version"), "Minamo");
  document.version = FORMAT_VERSION;
}

export function migrate(world: World, document: JsonObject, file: Place): void {
  upgradeFormat(document, file);
  const { revision = 0 } = document;
  const place = file.at("revision");
  applyFrom(place.count(revision), world.resource(GameMigrations).list, document, place, "game");
}
