import * as bitecs from "bitecs";
import { type AnyComponent, type ComponentValue, declaredComponents } from "./component.ts";
import type { Entity } from "./entity.ts";
import { describe } from "./messages.ts";
import type { QueryTerm } from "./query.ts";
import { Storage } from "./storage.ts";
import type { World } from "./world.ts";

/** A tree keyed by terms, so that finding a known query neither hashes nor allocates. */
interface QueryNode {
  next: Map<number, QueryNode>;
  entities?: readonly Entity[];
}

/** The components that a world knows, and its queries over them. */
export class Registry {
  readonly bitecsWorld = bitecs.createWorld();
  readonly byName = new Map<string, Storage>();
  private readonly byId: (Storage | undefined)[] = [];
  private readonly queries: QueryNode = { next: new Map() };

  constructor(private readonly world: World) {}

  find(component: AnyComponent): Storage | undefined {
    return this.byId[component.id];
  }

  /** The component that a file means by `name`. */
  named(name: string): AnyComponent | undefined {
    return this.byName.get(name)?.component ?? declaredComponents.get(name);
  }

  storage(component: AnyComponent): Storage {
    return this.byId[component.id] ?? this.register(component);
  }

  /** The live list of matches, which changes only during a flush. */
  matches(terms: readonly QueryTerm[]): readonly Entity[] {
    let node = this.queries;
    for (const term of terms) {
      if (!term || typeof term === "string" || Array.isArray(term)) {
        const usage = "as in world.query(Transform, without(Hidden))";
        throw new Error(`A query takes components, ${usage}, not ${describe(term)}.`);
      }
      if ("filter" in term && term.filter !== "without") {
        throw new Error(`${term.filter}() works only in a system's own query.`);
      }
      const key = "filter" in term ? -1 - term.type.id : term.id;
      let next = node.next.get(key);
      if (!next) {
        next = { next: new Map() };
        node.next.set(key, next);
      }
      node = next;
    }
    node.entities ??= this.createQuery(terms);
    return node.entities;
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
    if (this.byName.has(component.name)) {
      throw new Error(`Two different components are named "${component.name}". Rename one.`);
    }
    const storage = new Storage(this.world, component);
    while (this.byId.length < component.id) this.byId.push(undefined);
    this.byId[component.id] = storage;
    this.byName.set(component.name, storage);
    return storage;
  }

  private createQuery(terms: readonly QueryTerm[]): readonly Entity[] {
    if (terms.every((term) => "filter" in term)) {
      throw new Error("A query needs at least one component that its entities have.");
    }
    const tokens = terms.map((term) =>
      "filter" in term ? bitecs.Not(this.storage(term.type).token) : this.storage(term).token,
    );
    return bitecs.query(this.bitecsWorld, tokens) as readonly Entity[];
  }
}
