import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { defineResource } from "../ecs/resource.ts";
import { STALE } from "./kernel/flags.ts";
import { type TransformMemory, TransformState } from "./transform-state.ts";

/** Children as linked lists in flat arrays, in the order in which they were attached. */
class Tree {
  readonly firstChild: Uint32Array;
  readonly nextSibling: Uint32Array;
  private readonly lastChild: Uint32Array;
  private readonly previousSibling: Uint32Array;

  constructor(private readonly transforms: TransformMemory) {
    const slots = transforms.parents.length;
    this.firstChild = new Uint32Array(slots);
    this.lastChild = new Uint32Array(slots);
    this.nextSibling = new Uint32Array(slots);
    this.previousSibling = new Uint32Array(slots);
  }

  move(child: Entity, parent: Entity): void {
    const { transforms } = this;
    if (transforms.parents[child] === parent) return;
    if (transforms.parents[child] !== NO_ENTITY) this.unlink(child, transforms.parents[child]);
    if (parent !== NO_ENTITY) this.link(child, parent);
    transforms.parents[child] = parent;
    transforms.flags[child] |= STALE;
    transforms.skipInterpolation(child);
  }

  /** Makes the entity a root, and its children too. */
  isolate(entity: Entity): void {
    this.move(entity, NO_ENTITY);
    while (this.firstChild[entity]) this.move(this.firstChild[entity], NO_ENTITY);
  }

  private link(child: Entity, parent: Entity): void {
    const last = this.lastChild[parent];
    if (last) this.nextSibling[last] = child;
    else this.firstChild[parent] = child;
    this.previousSibling[child] = last;
    this.nextSibling[child] = NO_ENTITY;
    this.lastChild[parent] = child;
  }

  private unlink(child: Entity, parent: Entity): void {
    const previous = this.previousSibling[child];
    const next = this.nextSibling[child];
    if (previous) this.nextSibling[previous] = next;
    else this.firstChild[parent] = next;
    if (next) this.previousSibling[next] = previous;
    else this.lastChild[parent] = previous;
  }
}

export const Hierarchy = defineResource(
  "Hierarchy",
  (world) => new Tree(world.resource(TransformState)),
);
