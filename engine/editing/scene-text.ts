import { declaredComponents } from "../ecs/component.ts";
import { type Field, readParsed } from "../ecs/field.ts";
import { encodeField } from "../scene/files/fields.ts";
import { type SceneDocument, upgradeFormat } from "../scene/files/migrations.ts";
import { isObject, type JsonObject, Place, put } from "../scene/files/place.ts";
import { parseDocument } from "../scene/files/read-document.ts";
import { writeJson } from "../scene/files/write-json.ts";

/** A table of components, with the names that `listComponents` has for what they mean. */
function respelt(table: unknown): unknown {
  if (!isObject(table)) return table;
  const entries = Object.entries(table).map(([name, fields]) => {
    const type = declaredComponents.find(name, fields);
    const usual = type ? declaredComponents.nameOf(type) : name;
    return [Object.hasOwn(table, usual) ? name : usual, fields];
  });
  return Object.fromEntries(entries);
}

/** A scene file as data, in today's format. The game's own migrations are not applied. */
export async function parseScene(
  content: string | Uint8Array,
  file: string,
): Promise<SceneDocument> {
  const document = await parseDocument(content, "scene", file, () => {});
  const place = new Place(file);
  upgradeFormat(document, place);
  const assets = place.at("assets");
  for (const [id, entry] of Object.entries(assets.object(document.assets ?? {}))) {
    assets.at(id).object(entry);
  }
  const ids = new Set<string>();
  for (const [index, raw] of place.at("entities").list(document.entities).entries()) {
    const at = place.at("entities").at(index);
    const entry = at.object(raw);
    const id = at.at("id").text(entry.id);
    if (ids.has(id)) at.at("id").fail(`another entity is also "${id}".`);
    ids.add(id);
    if (entry.parent != null) at.at("parent").text(entry.parent);
    for (const key of ["components", "overrides"]) at.at(key).object(entry[key] ?? {});
    if (entry.components) entry.components = respelt(entry.components);
    const overrides = (entry.overrides ?? {}) as JsonObject;
    for (const path of Object.keys(overrides)) put(overrides, path, respelt(overrides[path]));
  }
  return document as unknown as SceneDocument;
}

/** The text that `serializeScene` would give for the same contents. */
export function formatScene(document: SceneDocument): string {
  return writeJson({ ...document });
}

/** A value of a field as a file spells it, or undefined if the field refuses it. */
export function fileValue(field: Field, input: unknown): unknown {
  const parsed = field.parse(input);
  const nobody = { pathOf: () => null, idOf: () => "" };
  return parsed === undefined ? undefined : encodeField(field, readParsed(field, parsed), nobody);
}
