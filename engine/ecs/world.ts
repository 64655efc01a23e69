import { Random } from "../math/random.ts";
import { cloneData } from "./clone-data.ts";
import {
  type AnyComponent,
  type Component,
  type ComponentValue,
  declaredComponents,
  type Inputs,
  parseValues,
  type Schema,
  type Store,
  type Values,
} from "./component.ts";
import { type Entity, type EntityRef, NO_ENTITY } from "./entity.ts";
import { EventQueue, type EventType } from "./events.ts";
import { Contributions, type Extension } from "./extension.ts";
import { Log } from "./log.ts";
import { describe } from "./messages.ts";
import { GAME } from "./names.ts";
import { usePlugin } from "./plugins.ts";
import type { QueryTerm, Watching } from "./query.ts";
import { Registry } from "./registry.ts";
import type { Resource } from "./resource.ts";
import { type Hook, Membership, type Storage } from "./storage.ts";
import { Structure } from "./structure.ts";
import { Time } from "./time.ts";

export interface WorldOptions {
  /** The most entities that can exist at once. Default 65,536. */
  capacity?: number;
  /** Seconds per simulation step. Default 1/60. */
  fixedStep?: number;
  /** Seeds `world.random`. Default 1. */
  seed?: number;
}

const MAX_CAPACITY = 2 ** 21;
const NOTHING: readonly never[] = [];

/** The key to the parts of a world that only this folder uses. */
export const internals = Symbol("internals");

interface Internals {
  /** The world itself. Under hot swap, a plugin is given a stand-in that watches it. */
  readonly world: World;
  readonly registry: Registry;
  readonly structure: Structure;
  readonly events: Map<EventType<unknown>, EventQueue>;
  /** The resources that have been created. */
  readonly resources: Set<Resource<unknown>>;
  runningSystem: object | undefined;
  /** A second reader of events that the running system has, which its `runIf` is too. */
  runningEntry?: object;
  /** Set once a system watches for changes. */
  watching?: Watching;
}

/**
 * Entities, their components, resources and events.
 *
 * Inside a system, values change at once, but queries and hooks learn of spawned, destroyed, added
 * and removed things only when that system returns. Outside one, everything is immediate.
 */
export class World {
  readonly capacity: number;
  readonly time: Time;
  readonly random: Random;
  readonly log = new Log();
  readonly [internals]: Internals;
  private readonly registry: Registry;
  private readonly structure: Structure;
  private readonly resources: unknown[] = [];
  private readonly contributions = new Map<Extension<unknown>, Contributions>();

  constructor({ capacity = 65_536, fixedStep = 1 / 60, seed = 1 }: WorldOptions = {}) {
    if (!Number.isInteger(capacity) || capacity < 1 || capacity > MAX_CAPACITY) {
      const limits = `a whole number from 1 to ${MAX_CAPACITY}`;
      throw new Error(`The "capacity" option must be ${limits}, not ${describe(capacity)}.`);
    }
    if (!(Number.isFinite(fixedStep) && fixedStep > 0)) {
      throw new Error(`The "fixedStep" option must be above 0, not ${describe(fixedStep)}.`);
    }
    this.capacity = capacity;
    this.time = new Time(fixedStep);
    this.random = new Random(seed);
    this.registry = new Registry(this);
    this.structure = new Structure(this, this.registry);
    const { registry, structure } = this;
    this[internals] = {
      world: this,
      registry,
      structure,
      events: new Map(),
      resources: new Set(),
      runningSystem: undefined,
    };
  }

  get entityCount(): number {
    return this.structure.slots.livingCount;
  }

  spawn(...components: ComponentValue[]): Entity {
    for (const component of components) this.check(NO_ENTITY, component);
    const entity = this.structure.slots.take();
    this.addChecked(entity, components);
    return entity;
  }

  /** Destroys the entity and its descendants. Does nothing if it is already dead. */
  destroy(entity: Entity): void {
    if (this.isMistaken("destroy", entity) || !this.isAlive(entity)) return;
    this.structure.defer();
    this.structure.destroy(entity);
    this.structure.flush();
  }

  isAlive(entity: Entity): boolean {
    return this.structure.slots.isAlive(entity);
  }

  ref(entity: Entity): EntityRef {
    const { generations } = this.structure.slots;
    const generation = this.isAlive(entity) ? generations[entity] : -1;
    return {
      get alive(): boolean {
        return generations[entity] === generation;
      },
      get entity(): Entity {
        return this.alive ? entity : NO_ENTITY;
      },
    };
  }

  /** Adds components. One that the entity already has keeps the fields that are not given. */
  add(entity: Entity, ...components: ComponentValue[]): void {
    if (!this.isAlive(entity)) {
      const names = components.map((component) => component.type?.name).join(", ");
      if (typeof entity !== "number")
        throw new Error(`Cannot add ${names}. ${notAnEntity(entity)}`);
      throw new Error(`Cannot add ${names} to entity ${entity}, which is not alive.`);
    }
    for (const component of components) this.check(entity, component);
    this.addChecked(entity, components);
  }

  /** Does nothing if the entity lacks the component. */
  remove(entity: Entity, component: AnyComponent): void {
    if (this.isMistaken("remove", entity) || !this.isAlive(entity)) return;
    this.structure.defer();
    try {
      this.structure.remove(entity, this.registry.storage(component));
    } finally {
      this.structure.flush();
    }
  }

  has(entity: Entity, component: AnyComponent): boolean {
    const storage = this.registry.find(component);
    if (!storage && typeof component !== "function") {
      this.log.warn(
        "world.has takes an entity, then a component that is not called: has(e, Name).",
      );
    }
    const membership = storage?.membership[entity];
    return membership === Membership.Present || membership === Membership.Adding;
  }

  /** A copy of the entity's values. In a loop over many entities, prefer `store`. */
  get<S extends Schema>(entity: Entity, component: Component<S>): Values<S> {
    const storage = this.storageHolding(entity, component as AnyComponent);
    const values = storage.read(entity);
    for (const name of storage.dataNames) values[name] = cloneData(values[name]);
    for (const name of storage.referenceNames) {
      if (!this.isAlive(values[name] as Entity)) values[name] = NO_ENTITY;
    }
    return values as Values<S>;
  }

  /** Checks and writes the given fields. */
  set<S extends Schema>(entity: Entity, component: Component<S>, inputs: Inputs<S>): void {
    const type = component as AnyComponent;
    const storage = this.storageHolding(entity, type);
    const values = parseValues(declaredComponents.nameOf(type), type.schema, inputs);
    type.options.check?.(this, entity, values);
    storage.write(entity, values);
    type.options.onWrite?.(this, entity);
  }

  /** The component's arrays, to read and write directly. They last as long as the world. */
  store<S extends Schema>(component: Component<S>): Store<S> {
    const storage = this.registry.storage(component as AnyComponent);
    storage.isLent = true;
    return storage.columns as Store<S>;
  }

  /** The entities that match every term. A system should not keep the list after it returns. */
  query(...terms: QueryTerm[]): readonly Entity[] {
    const entities = this.registry.matches(terms);
    if (this[internals].runningSystem) return entities;
    // Outside a system changes are immediate, so a loop needs a list of its own.
    this.registry.commitRemovals();
    return entities.slice();
  }

  /** Calls `hook` whenever an entity gains the component, with its values in place. */
  onAdd(component: AnyComponent, hook: Hook): void {
    this.registry.storage(component).addHooks.push(hook);
  }

  /** Calls `hook` whenever an entity loses the component or is destroyed, its values readable. */
  onRemove(component: AnyComponent, hook: Hook): void {
    this.registry.storage(component).removeHooks.push(hook);
  }

  resource<Value>(resource: Resource<Value>): Value {
    return (this.resources[resource.id] ?? this.createResource(resource)) as Value;
  }

  /** What has been added to an extension point: the engine's first, and the game's last. */
  extensions<Contribution>(point: Extension<Contribution>): readonly Contribution[] {
    return (this.contributions.get(point)?.values ?? NOTHING) as readonly Contribution[];
  }

  /** Adds to an extension point until the returned call is made. A plugin uses `app.extend`. */
  extend<Contribution>(
    point: Extension<Contribution>,
    contribution: NoInfer<Contribution>,
    owner: string = GAME,
  ): () => void {
    if (typeof point?.name !== "string" || contribution === undefined) {
      throw new Error("extend takes a point from defineExtension, and then what to add to it.");
    }
    const contributions = this.contributions.get(point) ?? new Contributions();
    this.contributions.set(point, contributions);
    return contributions.add(contribution, owner);
  }

  emit(type: EventType<void>): void;
  emit<Payload>(type: EventType<Payload>, payload: NoInfer<Payload>): void;
  emit(type: EventType<unknown>, payload?: unknown): void {
    this.eventQueue(type).push(payload);
  }

  /**
   * The events that the calling system has not yet read. An event is kept until every phase has
   * had a turn to read it. All code outside systems counts as one reader.
   */
  read<Payload>(type: EventType<Payload>): readonly Payload[] {
    return this.eventQueue(type).read(this[internals].runningSystem ?? this) as readonly Payload[];
  }

  /** A reference, a list or a component where an entity belongs. */
  private isMistaken(method: string, entity: unknown): boolean {
    if (Object(entity) !== entity) return false;
    this.log.warn(`world.${method} did nothing. ${notAnEntity(entity)}`);
    return true;
  }

  private createResource(resource: Resource<unknown>): unknown {
    if (typeof resource.create !== "function") {
      throw new Error("A resource is declared with a function: defineResource(name, () => value).");
    }
    this.resources[resource.id] = resource.create(this);
    this[internals].resources.add(resource);
    usePlugin(this, resource.options.plugin);
    return this.resources[resource.id];
  }

  private eventQueue(type: EventType<unknown>): EventQueue {
    const { events } = this[internals];
    let queue = events.get(type);
    if (!queue) {
      queue = new EventQueue();
      events.set(type, queue);
    }
    return queue;
  }

  private check(entity: Entity, component: ComponentValue): void {
    if (typeof component === "function") {
      const { name } = component as AnyComponent;
      throw new Error(`Call the component to add it: ${name}() rather than ${name}.`);
    }
    if (!component?.type) {
      throw new Error(`Expected a component such as Transform(), not ${describe(component)}.`);
    }
    this.registry.serve(component.type);
    component.type.options.check?.(this, entity, component.values);
  }

  private addChecked(entity: Entity, components: ComponentValue[]): void {
    this.structure.defer();
    try {
      for (const component of components) this.structure.add(entity, component);
    } finally {
      this.structure.flush();
    }
  }

  private storageHolding(entity: Entity, component: AnyComponent): Storage {
    const storage = this.registry.storage(component);
    if (storage.membership[entity]) return storage;
    throw missingComponent(this, entity, component);
  }
}

function notAnEntity(given: unknown): string {
  return `An entity is a number, such as a reference's .entity, not ${describe(given)}.`;
}

export function missingComponent(world: World, entity: Entity, component: AnyComponent): Error {
  if (typeof entity !== "number") return new Error(`${component.name}: ${notAnEntity(entity)}`);
  const reason = world.isAlive(entity) ? "" : ": it is not alive";
  return new Error(`Entity ${entity} has no ${declaredComponents.nameOf(component)}${reason}.`);
}
