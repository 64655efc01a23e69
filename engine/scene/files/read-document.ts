import { decodeText } from "../../assets/decode-text.ts";
import type { World } from "../../ecs/world.ts";
import { checkSize } from "./limits.ts";
import { migrate } from "./migrations.ts";
import { isObject, type JsonObject, Place } from "./place.ts";

const COMMON = ["$schema", "format", "version", "revision", "assets", "entities"];
const SECTIONS = { scene: COMMON, save: [...COMMON, "step", "random", "resources", "state"] };

/** Parses a scene or a save, as it stands. */
export async function parseDocument(
  content: string | Uint8Array,
  kind: "scene" | "save",
  file: string,
  warn: (message: string) => void,
): Promise<JsonObject> {
  const place = new Place(file);
  place.guard(() => checkSize(content.length));
  if (/\.(glb|gltf)$/i.test(file) && kind === "scene") {
    place.fail(`it is a model. Spawn it with Model({ src: "${file}" }).`);
  }
  const text = typeof content === "string" ? content : decodeText(content, warn);
  const document = (await import("./read-json.ts")).readJson(text, file);
  if (isObject(document) && document.format === `minamo-${kind}`) return document;
  return place.fail(`it is no ${kind}, which begins { "format": "minamo-${kind}".`);
}

/** Parses a scene or a save, and brings it up to date. */
export async function readDocument(
  world: World,
  content: string | Uint8Array,
  kind: "scene" | "save",
  file: string,
): Promise<JsonObject> {
  const warn = (message: string): void => world.log.warn(`${file}: ${message}`);
  const document = await parseDocument(content, kind, file, warn);
  const place = new Place(file);
  migrate(world, document, place);
  return place.object(document, SECTIONS[kind]);
}
