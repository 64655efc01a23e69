import { Material } from "../assets/material.ts";
import { columnsOf, componentsIn } from "../ecs/inspection.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { type JsonObject, Place } from "../scene/files/place.ts";
import { AssetReader } from "../scene/files/read-assets.ts";

type Table = Readonly<Record<string, JsonObject>>;

/** The objects for a document's assets, kept in step with it. One that is faulty is null. */
export class MirroredAssets {
  readonly problems = new Map<string, string>();
  readonly ids = new WeakMap<object, string>();
  private readonly objects = new Map<string, object | null>();
  private table: Table | undefined;

  constructor(private readonly world: World) {}

  readonly assetOf = (id: string, place: Place): object | null => {
    if (!this.objects.has(id)) place.fail(`there is no asset "${id}" in "assets".`);
    return this.objects.get(id) ?? null;
  };

  /** True if an asset has become usable, so that entities which went without it should try again. */
  async sync(table: Table | undefined): Promise<boolean> {
    const [old, now] = [this.table ?? {}, table ?? {}];
    if (table === this.table) return false;
    this.table = table;
    const faulty = [...this.problems.keys()];
    for (const id of this.objects.keys()) {
      if (Object.hasOwn(now, id)) continue;
      this.objects.delete(id);
      this.problems.delete(id);
    }
    const isMaterial = (id: string): boolean => now[id].type === "Material";
    const changed = Object.keys(now).filter((id) => now[id] !== old[id]);
    const hasNewTexture = changed.some((id) => now[id].type === "Texture");
    const materials = (hasNewTexture ? Object.keys(now) : changed).filter(isMaterial);
    // Materials come last, as they are made from textures.
    for (const group of [changed.filter((id) => !isMaterial(id)), materials]) {
      await Promise.all(group.map((id) => this.remake(id, now[id])));
    }
    return faulty.some((id) => this.objects.get(id));
  }

  private async remake(id: string, entry: JsonObject): Promise<void> {
    const old = this.objects.get(id);
    const reader = new AssetReader(this.world, { [id]: entry }, new Place("assets"));
    reader.elsewhere = this.assetOf;
    try {
      await reader.load();
    } catch (error) {
      this.problems.set(id, messageOf(error));
      this.objects.set(id, old ?? null);
      return;
    }
    this.problems.delete(id);
    const made = reader.made.get(id) as object;
    if (old instanceof Material && made instanceof Material && entry.type === "Material") {
      old.set(made.values);
      return;
    }
    this.objects.set(id, made);
    this.ids.set(made, id);
    if (old) this.replaceEverywhere(old, made);
  }

  private replaceEverywhere(old: object, made: object): void {
    for (const component of componentsIn(this.world)) {
      const columns = columnsOf(this.world, component);
      for (const [name, { kind }] of Object.entries(component.schema)) {
        const column = columns[name] as unknown[];
        if (kind !== "asset") continue;
        for (const entity of this.world.query(component)) {
          if (column[entity] === old) column[entity] = made;
        }
      }
    }
  }
}
