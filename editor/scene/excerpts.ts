// Pieces of a scene that are scenes themselves: for the clipboard, duplicates and prefabs.
import { builtInName, listSurfaces, materialSchema, type Schema } from "minamo/editing";
import { type Fields, idOf, indexOf, inventId, type Scene, withDescendants } from "./document.ts";
import { addEntries, fieldMapper, setAsset, shareAsset, tidy } from "./edits.ts";

/** Passes the ids of a material's textures through `replace`. */
function mapTextures(entry: Fields, replace: (id: string) => string): Fields {
  if (entry.type !== "Material") return entry;
  const map = (fields: Fields, schema: Schema = {}): Fields =>
    Object.fromEntries(
      Object.entries(fields).map(([name, value]) => {
        const isTexture = schema[name]?.kind === "asset" && typeof value === "string";
        return [name, isTexture ? replace(value) : value];
      }),
    );
  const surface = (entry.surface as Record<string, Fields>[] | undefined)?.map((layer) =>
    Object.fromEntries(
      Object.entries(layer).map(([name, own]) => [
        name,
        map(own, listSurfaces().get(name)?.schema),
      ]),
    ),
  );
  return { ...map(entry, materialSchema), ...(surface && { surface }) };
}

/** The entities with their descendants and the assets that they use. */
export function excerptOf(scene: Scene, ids: readonly string[]): Scene {
  const wanted = withDescendants(scene, ids);
  const entities = scene.entities.filter(({ id }) => wanted.has(id));
  let excerpt: Scene = { ...scene, assets: undefined, entities };
  const use = (id: string): string => {
    const entry = scene.assets?.[id];
    if (!entry || excerpt.assets?.[id]) return id;
    excerpt = setAsset(excerpt, id, entry);
    mapTextures(entry, use);
    return id;
  };
  entities.forEach(fieldMapper("asset", use));
  const { assets, ...rest } = excerpt;
  return assets ? excerpt : rest;
}

/** Adds an excerpt under new ids. Its links to entities that `scene` lacks are unset. */
export function insertExcerpt(scene: Scene, excerpt: Scene): [Scene, roots: string[]] {
  let result = scene;
  const assetIds = new Map<string, string>();
  const bring = (id: string): string => {
    const entry = excerpt.assets?.[id];
    if (!entry || assetIds.has(id)) return assetIds.get(id) ?? id;
    assetIds.set(id, id);
    const mapped = mapTextures(entry, bring);
    if (JSON.stringify(result.assets?.[id]) === JSON.stringify(mapped)) return id;
    const [withAsset, newId] = shareAsset(result, id, mapped);
    result = withAsset;
    assetIds.set(id, newId);
    return newId;
  };

  const { byId } = indexOf(scene);
  const taken = new Set(byId.keys());
  const ids = new Map(excerpt.entities.map(({ id }) => [id, inventId(id, taken)]));
  const relink = (path: string): string | null => {
    const id = ids.get(idOf(path));
    if (id) return id + path.slice(idOf(path).length);
    return byId.has(idOf(path)) ? path : null;
  };
  const entries = excerpt.entities
    .map(fieldMapper("asset", bring))
    .map(fieldMapper("entity", relink))
    .map((entry) => {
      const parent = (entry.parent && relink(entry.parent)) ?? undefined;
      return tidy({ ...entry, id: ids.get(entry.id) as string, parent });
    });
  const roots = excerpt.entities.filter(({ parent }) => !parent || !ids.has(idOf(parent)));
  return [addEntries(result, entries), roots.map(({ id }) => ids.get(id) as string)];
}

/** A prefab of one entity and what is under it, and the scene with an instance in its place. */
export function extractPrefab(
  scene: Scene,
  id: string,
  path: string,
): { prefab: Scene; scene: Scene } {
  const excerpt = excerptOf(scene, [id]);
  const inside = new Set(excerpt.entities.map((entry) => entry.id));
  const root = indexOf(scene).byId.get(id) as Scene["entities"][number];
  const { position, rotation, ...shape } = root.components?.[builtInName("Transform")] ?? {};

  let outsider: string | undefined;
  const findOutsider = fieldMapper("entity", (link) => {
    if (!inside.has(idOf(link))) outsider = link;
    return link;
  });
  excerpt.entities.forEach(findOutsider);
  if (outsider) throw new Error(`It refers to "${outsider}", which would not be in the prefab.`);

  const centred = tidy({
    ...root,
    parent: undefined,
    components: { ...root.components, [builtInName("Transform")]: shape },
  });
  const placed = Object.entries({ position, rotation }).filter(([, value]) => value);
  const components = {
    [builtInName("Name")]: root.components?.[builtInName("Name")],
    [builtInName("Transform")]: Object.fromEntries(placed),
  };
  const instance = tidy({ id, parent: root.parent, prefab: path, components } as typeof root);
  const intoPrefab = fieldMapper("entity", (link) =>
    inside.has(idOf(link)) && idOf(link) !== id ? `${id}/${link}` : link,
  );
  const entities = scene.entities.flatMap((entry) => {
    if (entry === root) return instance;
    return inside.has(entry.id) ? [] : intoPrefab(entry);
  });
  return {
    prefab: {
      ...excerpt,
      entities: excerpt.entities.map((entry) => (entry === root ? centred : entry)),
    },
    scene: { ...scene, entities },
  };
}
