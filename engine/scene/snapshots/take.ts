// A snapshot's bytes are a header, the entities, each component's columns for those that have it,
// the keepers' states, the entities that those refer to, and the resources.
// read.ts is the mirror of this file.

import type { AnyComponent } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { Column, Field, NumberColumn } from "../../ecs/field.ts";
import { birthOf, columnsOf } from "../../ecs/inspection.ts";
import { describe, errorIn } from "../../ecs/messages.ts";
import { fullNameOf } from "../../ecs/names.ts";
import { defineResource, type Resource } from "../../ecs/resource.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import type { World } from "../../ecs/world.ts";
import { Scripts } from "../../script/runner.ts";
import { Kept, SceneId } from "../files/components.ts";
import { encodeData } from "../files/plain-data.ts";
import { SceneMember } from "../files/scene-members.ts";
import { savedComponents } from "../files/write-entities.ts";
import { partOf } from "../parts.ts";
import { ByteWriter } from "./bytes.ts";
import { SnapshotKeepers } from "./keepers.ts";

/** The state of some entities at one step. It is for the running game: saves are what lasts. */
export interface Snapshot {
  readonly bytes: Uint8Array;
  /** The meshes, materials and other shared objects that the bytes refer to by number. */
  readonly assets: readonly object[];
}

/** What `takeSnapshot` holds besides the entities. */
export interface SnapshotOptions {
  /** Only these, and restoring leaves the rest alone. Default: all that a save would hold. */
  components?: readonly AnyComponent[];
  /** Resources that were declared `saved`. Default: none. */
  resources?: readonly Resource<unknown>[];
}

/** "MNS1" as a little-endian number. */
export const MAGIC = 0x31534e4d;

/** Tells a world's own snapshots, whose entities it may still have, from those of other worlds. */
export const WorldMark = defineResource("WorldMark", () => Math.random());

/** The components that snapshots hold by default. */
export function stateComponents(world: World): AnyComponent[] {
  return [...savedComponents(world), SceneId, SceneMember, Kept];
}

export function signatureOf({ schema }: AnyComponent): string {
  return Object.entries(schema)
    .map(([name, { kind }]) => `${name} ${kind}`)
    .join();
}

class SnapshotWriter {
  readonly out = new ByteWriter();
  readonly assets = new Map<object, number>();
  readonly referred = new Set<Entity>();

  constructor(private readonly world: World) {}

  readonly refer = (entity: Entity): Entity => {
    if (this.world.isAlive(entity)) this.referred.add(entity);
    return entity;
  };

  entity(entity: Entity): void {
    const { out, world } = this;
    const part = partOf(world, entity);
    const scripts = world.resource(Scripts).instancesOn(entity);
    const started = scripts.filter(({ hasStarted }) => hasStarted);
    out.count(entity);
    out.number(birthOf(world, entity));
    out.count(part?.owner ?? NO_ENTITY);
    if (part) out.text(part.key);
    out.count(started.length);
    for (const { group } of started) out.text(group.script.name);
  }

  component(component: AnyComponent, holders: readonly Entity[]): void {
    const { out } = this;
    out.text(fullNameOf(component));
    out.text(signatureOf(component));
    out.count(holders.length);
    out.raw(new Uint32Array(holders));
    for (const [name, field] of Object.entries(component.schema)) {
      try {
        this.column(field, columnsOf(this.world, component)[name], holders);
      } catch (error) {
        throw errorIn(`Cannot take a snapshot of ${component.name}.${name}`, error);
      }
    }
  }

  private column(field: Field, column: Column, holders: readonly Entity[]): void {
    const { stride, kind } = field;
    if (Array.isArray(column)) {
      const values = holders.map((entity) => column[entity]);
      const encode = kind === "asset" ? (asset: unknown) => this.numberOf(asset) : encodeData;
      this.out.text(JSON.stringify(values.map((value) => encode(value))));
      return;
    }
    const packed = field.createColumn(holders.length) as NumberColumn;
    for (const [row, entity] of holders.entries()) {
      for (let part = 0; part < stride; part++) {
        packed[row * stride + part] = column[entity * stride + part];
      }
      if (kind === "entity") this.refer(packed[row]);
    }
    this.out.raw(packed);
  }

  private numberOf(asset: unknown): number | null {
    if (!asset) return null;
    if (!this.assets.has(asset)) this.assets.set(asset, this.assets.size);
    return this.assets.get(asset) as number;
  }
}

/** Copies the components of `entities`, the step count and the state of `world.random`. */
export function takeSnapshot(
  world: World,
  entities: Iterable<Entity>,
  options: SnapshotOptions = {},
): Snapshot {
  warnOfUnknown("takeSnapshot", options, ["components", "resources"]);
  if (typeof entities?.[Symbol.iterator] !== "function") {
    throw new Error(`takeSnapshot takes a list of entities, not ${describe(entities)}.`);
  }
  const { components, resources = [] } = options;
  const chosen = [...new Set(entities)].filter((entity) => world.isAlive(entity));
  const writer = new SnapshotWriter(world);
  const { out } = writer;
  out.count(MAGIC);
  out.number(world.resource(WorldMark));
  out.number(world.time.stepCount);
  out.number(world.random.state);
  out.count(Number(components === undefined));
  out.count(chosen.length);
  for (const entity of chosen) writer.entity(entity);

  const tables = (components ?? stateComponents(world))
    .map((type) => ({ type, holders: chosen.filter((entity) => world.has(entity, type)) }))
    .filter(({ holders }) => components || holders.length > 0);
  out.count(tables.length);
  for (const { type, holders } of tables) writer.component(type, holders);

  const keepers = world
    .extensions(SnapshotKeepers)
    .filter((keeper) => !components || keeper.components.some((type) => components.includes(type)));
  out.count(keepers.length);
  for (const keeper of keepers) {
    out.text(keeper.name);
    out.text(JSON.stringify(encodeData(keeper.take(world, new Set(chosen), writer.refer))));
  }

  out.count(writer.referred.size);
  for (const entity of writer.referred) {
    out.count(entity);
    out.number(birthOf(world, entity));
  }
  out.count(resources.length);
  for (const resource of resources) {
    if (!resource.saved) {
      throw new Error(`A snapshot holds only saved resources, and ${resource.name} is none.`);
    }
    out.text(fullNameOf(resource));
    out.text(JSON.stringify(encodeData(world.resource(resource))));
  }
  return { bytes: out.finish(), assets: [...writer.assets.keys()] };
}
