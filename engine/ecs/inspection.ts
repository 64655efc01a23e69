// Looks into a world from outside, for code that handles any component: files, replication, tools.
import {
  type AnyComponent,
  type Component,
  declaredComponents,
  type ParsedValues,
} from "./component.ts";
import type { Entity } from "./entity.ts";
import type { EventType } from "./events.ts";
import type { Column } from "./field.ts";
import type { Resource } from "./resource.ts";
import { type Hook, Membership } from "./storage.ts";
import { internals, type World } from "./world.ts";

/** One more than the highest entity that there has been: the length that an array by entity needs. */
export function slotCountOf(world: World): number {
  return world[internals].structure.slots.inUse;
}

/** How many entities were spawned before this one. It tells apart the occupants of one slot. */
export function birthOf(world: World, entity: Entity): number {
  return world[internals].structure.slots.births[entity];
}

/** Makes the entity count as the return of a dead one, whose `birthOf` is given. */
export function setBirth(world: World, entity: Entity, birth: number): void {
  world[internals].structure.slots.births[entity] = birth;
}

/** Every component that has storage in the world. */
export function componentsIn(world: World): Component[] {
  return Array.from(
    world[internals].registry.byName.values(),
    ({ component }) => component as Component,
  );
}

/** Whether it is one of `componentsIn`. */
export function hasStorage(world: World, component: AnyComponent): boolean {
  return world[internals].registry.find(component) !== undefined;
}

/** Every resource that the world has created. */
export function resourcesIn(world: World): Resource<unknown>[] {
  return [...world[internals].resources];
}

/** `world.store`, for a component whose fields are not known beforehand. */
export function columnsOf(world: World, component: AnyComponent): Record<string, Column> {
  return world[internals].registry.storage(component).columns;
}

/** The entity's values, unlike `world.get` with no copy of `json` values and no check. */
export function readValues(
  world: World,
  entity: Entity,
  component: AnyComponent,
): Record<string, unknown> {
  return world[internals].registry.storage(component).read(entity);
}

/** Writes values in the form that fields `parse` them to, with no check and no `onWrite`. */
export function writeValues(
  world: World,
  entity: Entity,
  component: AnyComponent,
  values: ParsedValues,
): void {
  world[internals].registry.storage(component).write(entity, values);
}

/** A quick test of whether an entity is alive and has the component. */
export function holderTest(world: World, component: AnyComponent): (entity: Entity) => boolean {
  const { registry, structure } = world[internals];
  const { membership } = registry.storage(component);
  const { isAlive } = structure.slots;
  return (entity) =>
    (membership[entity] === Membership.Present || membership[entity] === Membership.Adding) &&
    isAlive(entity);
}

/** The component that a file means by `name`, with those `fields`. */
export function findComponent(world: World, name: string, fields?: unknown): Component | undefined {
  const { byName, claimed } = world[internals].registry;
  const own = byName.get(name)?.component;
  const chosen =
    own || claimed.size === 0
      ? undefined
      : [...claimed].find((component) => component.name === name);
  return (chosen ?? declaredComponents.find(name, fields, own)) as Component | undefined;
}

/** The name that files give the component. It is `minamo:Water` where a game has a Water too. */
export function fileNameOf(component: AnyComponent): string {
  return declaredComponents.nameOf(component);
}

/** Makes `findComponent` prefer it to any other of its name that the world has not used. */
export function claimName(world: World, component: AnyComponent): void {
  const { registry } = world[internals];
  registry.storage(component);
  registry.claimed.add(component);
}

/** Undoes `world.onAdd` or `world.onRemove`. */
export function removeHook(world: World, component: AnyComponent, hook: Hook): void {
  const { addHooks, removeHooks } = world[internals].registry.storage(component);
  const hooks = addHooks.includes(hook) ? addHooks : removeHooks;
  if (hooks.includes(hook)) hooks.splice(hooks.indexOf(hook), 1);
}

/** Stands for the system that is running. Undefined outside systems. */
export function runningSystemIn(world: World): object | undefined {
  return world[internals].runningSystem;
}

/** The kinds of event that have been emitted or read. */
export function eventTypesIn(world: World): Iterable<EventType<unknown>> {
  return world[internals].events.keys();
}

/** How many events of the kind have ever been emitted. */
export function eventCountOf(world: World, type: EventType<unknown>): number {
  return world[internals].events.get(type)?.end ?? 0;
}

/** `world.read` for a system that runs others' code, which must still find the events unread. */
export function readEventsApart(world: World, type: EventType<unknown>): readonly unknown[] {
  const { events, runningEntry } = world[internals];
  return events.get(type)?.read(runningEntry ?? world) ?? [];
}

/** Drops every event that is waiting to be read. */
export function clearEvents(world: World): void {
  for (const queue of world[internals].events.values()) queue.clear();
}

/** The world itself. Under hot swap, a plugin is given a stand-in that watches what it spawns. */
export function realWorldOf(world: World): World {
  return world[internals].world;
}

/** Slots that are held back, so that entities can be spawned with the numbers that they once had. */
export interface Reservation {
  /** Makes the next entity take that slot, if it was free. */
  offer(slot: Entity): void;
  release(): void;
}

/** Holds back those of the slots that no living entity has. */
export function reserveSlots(world: World, wanted: Iterable<Entity>): Reservation {
  const { slots } = world[internals].structure;
  const reserved = slots.reserve(wanted);
  return {
    offer(slot) {
      if (reserved.delete(slot)) slots.offer(slot);
    },
    release() {
      for (const slot of reserved) slots.offer(slot);
      slots.reserve([]);
    },
  };
}
