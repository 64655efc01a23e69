import type { Entity } from "../ecs/entity.ts";
import type { Body } from "./body.ts";
import type { Rapier } from "./rapier.ts";

/** The bodies that a step must visit, so that those which sleep cost nothing. */
export class ActiveBodies {
  readonly list: Body[] = [];
  private readonly byHandle = new Map<number, Body>();
  private held: Body[] = [];
  private hasRemovals = false;

  constructor(
    private readonly scene: Rapier.World,
    private readonly bodies: ReadonlyMap<Entity, Body>,
  ) {}

  add(body: Body): void {
    this.byHandle.set(body.handle.handle, body);
  }

  remove(body: Body): void {
    this.byHandle.delete(body.handle.handle);
    this.hasRemovals = true;
  }

  stir(body: Body): void {
    if (!body.isStirred) this.list.push(body);
    body.isStirred = true;
  }

  /** Drops those that are gone or idle. */
  prune(): void {
    const { list, hasRemovals } = this;
    let kept = 0;
    for (const body of list) {
      body.isStirred = !body.isIdle && (!hasRemovals || this.bodies.get(body.entity) === body);
      if (body.isStirred) list[kept++] = body;
      else for (const before of [body.approach, body.angularApproach]) before.fill(0);
    }
    list.length = kept;
    this.hasRemovals = false;
  }

  /** Holds just these. */
  hold(entities: ReadonlySet<Entity>): void {
    if (entities.size + this.held.length === 0) return;
    for (const body of this.held) {
      if (!entities.has(body.entity) && body.handle.isValid()) body.hold(false);
    }
    this.held = [...entities].flatMap((entity) => this.bodies.get(entity) ?? []);
    for (const body of this.held) body.hold(true);
  }

  /** After Rapier's step: adds those that it has woken. */
  noteWoken(): void {
    if (this.list.length >= this.bodies.size) return;
    this.scene.islands.forEachActiveRigidBodyHandle((handle) => {
      const body = this.byHandle.get(handle);
      if (body) this.stir(body);
    });
  }
}
