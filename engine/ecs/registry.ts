import * as bitecs from "bitecs";
import type { AnyComponent, ComponentValue } from "./component.ts";
import type { Entity } from "./entity.ts";
import { describe } from "./messages.ts";
import { fullNameOf } from "./names.ts";
import { usePlugin } from "./plugins.ts";
import type { QueryTerm } from "./query.ts";
import { Storage } from "./storage.ts";
import type { World } from "./world.ts";

const FIRST_LIST_LENGTH = 64;

/** A tree keyed by terms, so that finding a known query neither hashes nor allocates. */
interface QueryNode {
  next: Map<number, QueryNode>;
  query?: bitecs.Query;
}

const keyOf = (term: QueryTerm): number => ("filter" in term ? -1 - term.type.id : term.id);

/** The components that a world knows, and its queries over them. */
export class Registry {
  readonly bitecsWorld = bitecs.createWorld();
  /** By full name. */
  readonly byName = new Map<string, Storage>();
  /** Those that the game has asked for with `addComponent`. */
  readonly claimed = new Set<AnyComponent>();
  private listLength = FIRST_LIST_LENGTH;
  private readonly byId: (Storage | undefined)[] = [];
  private readonly queries: QueryNode = { next: new Map() };
  private readonly distinct = new Map<string, bitecs.Query>();

  constructor(private readonly world: World) {}

  find(component: AnyComponent): Storage | undefined {
    return this.byId[component.id];
  }

  storage(component: AnyComponent): Storage {
    return this.byId[component.id] ?? this.register(component);
  }

  /** Sets up the plugins of a component that is about to be added, and of those it requires. */
  serve(component: AnyComponent): void {
    const storage = this.storage(component);
    if (storage.isServed) return;
    const { plugin, requires = [] } = component.options;
    usePlugin(this.world, plugin);
    for (const required of requires) this.serve(required);
    // One that has none yet may be given one by a module that loads later.
    storage.isServed = plugin !== undefined;
  }

  /** Makes the columns that are lists long enough to hold `entity`. */
  makeRoomFor(entity: Entity): void {
    if (entity < this.listLength) return;
    this.listLength = Math.min(this.listLength * 2, this.world.capacity + 1);
    for (const storage of this.byName.values()) storage.growLists(this.listLength);
  }

  /** The live list of matches, which changes only during a flush. */
  matches(terms: readonly QueryTerm[]): readonly Entity[] {
    return this.query(terms).dense as Entity[];
  }

  query(terms: readonly QueryTerm[]): bitecs.Query {
    let node = this.queries;
    for (const term of terms) {
      if (!term || typeof term === "string" || Array.isArray(term)) {
        const usage = "as in world.query(Transform, without(Hidden))";
        throw new Error(`A query takes components, ${usage}, not ${describe(term)}.`);
      }
      if ("filter" in term && term.filter !== "without") {
        throw new Error(`${term.filter}() works only in a system's own query.`);
      }
      const key = keyOf(term);
      let next = node.next.get(key);
      if (!next) {
        next = { next: new Map() };
        node.next.set(key, next);
      }
      node = next;
    }
    node.query ??= this.createQuery(terms);
    return node.query;
  }

  /** Takes entities that no longer match out of the live lists. */
  commitRemovals(): void {
    bitecs.commitRemovals(this.bitecsWorld);
  }

  private register(component: AnyComponent): Storage {
    const called = (component as Partial<ComponentValue>)?.type;
    if (called)
      throw new Error(`Name the component here: ${called.name} rather than ${called.name}().`);
    if (typeof component !== "function" || !component.schema) {
      throw new Error(`Expected a component from defineComponent, not ${describe(component)}.`);
    }
    if (this.byName.has(fullNameOf(component))) {
      throw new Error(`Two different components are named "${component.name}". Rename one.`);
    }
    const storage = new Storage(this.world, component, this.listLength);
    while (this.byId.length < component.id) this.byId.push(undefined);
    this.byId[component.id] = storage;
    this.byName.set(fullNameOf(component), storage);
    return storage;
  }

  private createQuery(terms: readonly QueryTerm[]): bitecs.Query {
    if (terms.every((term) => "filter" in term)) {
      throw new Error("A query needs at least one component that its entities have.");
    }
    const tokens = terms.map((term) =>
      "filter" in term ? bitecs.Not(this.storage(term.type).token) : this.storage(term).token,
    );
    // The same terms in another order share one query, so they list their entities alike.
    const key = terms.map(keyOf).sort().join();
    const query = this.distinct.get(key) ?? bitecs.registerQuery(this.bitecsWorld, tokens);
    this.distinct.set(key, query);
    this.commitRemovals();
    return query;
  }
}
