import type { AnyComponent, ParsedValues } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { type Field, storedValueOf } from "../../ecs/field.ts";
import { findComponent, resourcesIn } from "../../ecs/inspection.ts";
import { fullNameOf } from "../../ecs/names.ts";
import { type Resource, savedResources } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import { Place } from "../files/place.ts";
import { decodeData } from "../files/plain-data.ts";
import { ByteReader } from "./bytes.ts";
import { MAGIC, type Snapshot, signatureOf } from "./take.ts";

export interface EntityRecord {
  readonly slot: Entity;
  readonly birth: number;
  /** For a model's node or a prefab's entity: its owner's slot, and its key there. */
  readonly part?: { readonly owner: Entity; readonly key: string };
  /** The scripts whose `start` had run. */
  readonly started: readonly string[];
}

/** One component's values, in their stored form, by the slot that each entity had. */
export interface Table {
  readonly type: AnyComponent;
  readonly rows: ReadonlyMap<Entity, ParsedValues>;
}

export interface Contents {
  readonly worldMark: number;
  readonly step: number;
  readonly random: number;
  /** It holds every component of its entities, and not just the chosen ones. */
  readonly isWhole: boolean;
  readonly entities: readonly EntityRecord[];
  readonly tables: readonly Table[];
  /** By the keeper's name. */
  readonly kept: ReadonlyMap<string, unknown>;
  /** By slot, the births of the entities that fields refer to. */
  readonly referred: ReadonlyMap<Entity, number>;
  readonly resources: readonly (readonly [Resource<unknown>, unknown])[];
}

const PLACE = new Place("its data");

const readData = (reader: ByteReader): unknown => decodeData(JSON.parse(reader.text()), PLACE);

function readEntity(reader: ByteReader): EntityRecord {
  const slot = reader.count();
  if (slot === 0) throw new Error("it is damaged.");
  const birth = reader.number();
  const owner = reader.count();
  const part = owner ? { owner, key: reader.text() } : undefined;
  return { slot, birth, part, started: reader.list(() => reader.text()) };
}

function readColumn(
  reader: ByteReader,
  field: Field,
  count: number,
  assets: readonly object[],
): unknown[] {
  const column = field.createColumn(count);
  if (!Array.isArray(column)) {
    new Uint8Array(column.buffer).set(reader.raw(column.byteLength));
    return Array.from({ length: count }, (_, row) => storedValueOf(field, column, row));
  }
  const values = PLACE.list(JSON.parse(reader.text()));
  if (values.length !== count) throw new Error("it is damaged.");
  if (field.kind !== "asset") return values.map((value) => decodeData(value, PLACE));
  return values.map((number) => {
    if (number === null || assets[number as number]) return assets[number as number] ?? null;
    throw new Error('it refers to an object that its "assets" lack.');
  });
}

function readTable(world: World, reader: ByteReader, assets: readonly object[]): Table {
  const name = reader.text();
  const type = findComponent(world, name);
  if (!type) throw new Error(`this game has no component "${name}".`);
  if (reader.text() !== signatureOf(type)) {
    throw new Error(`${type.name} had other fields when it was taken.`);
  }
  const holders = reader.list(() => reader.count());
  const rows = holders.map((): Record<string, unknown> => ({}));
  for (const [fieldName, field] of Object.entries(type.schema)) {
    for (const [row, value] of readColumn(reader, field, holders.length, assets).entries()) {
      rows[row][fieldName] = value;
    }
  }
  return { type, rows: new Map(holders.map((slot, row) => [slot, rows[row]])) };
}

function readResource(world: World, reader: ByteReader): [Resource<unknown>, unknown] {
  const name = reader.text();
  const own = resourcesIn(world).find((each) => each.saved && fullNameOf(each) === name);
  const resource = savedResources.find(name, undefined, own);
  if (!resource) throw new Error(`this game has no saved resource "${name}".`);
  return [resource, readData(reader)];
}

/** Reads all of a snapshot, or throws. It changes no entity. */
export function readSnapshot(world: World, snapshot: Snapshot): Contents {
  const { bytes, assets = [] } = snapshot ?? {};
  if (!(bytes instanceof Uint8Array)) throw new Error('its "bytes" must be a Uint8Array.');
  const reader = new ByteReader(bytes);
  if (reader.count() !== MAGIC) throw new Error("it is not from takeSnapshot.");
  const contents: Contents = {
    worldMark: reader.number(),
    step: reader.number(),
    random: reader.number(),
    isWhole: reader.count() === 1,
    entities: reader.list(() => readEntity(reader)),
    tables: reader.list(() => readTable(world, reader, assets)),
    kept: new Map(reader.list(() => [reader.text(), readData(reader)])),
    referred: new Map(reader.list(() => [reader.count(), reader.number()])),
    resources: reader.list(() => readResource(world, reader)),
  };
  const { step, random } = contents;
  if (!(Number.isSafeInteger(step) && step >= 0 && Number.isInteger(random))) {
    throw new Error("it is damaged.");
  }
  return contents;
}
