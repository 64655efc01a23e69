import { vec3n } from "wgpu-matrix";
import type { Entity } from "../ecs/entity.ts";
import type { EventType } from "../ecs/events.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import type { Restoration } from "../scene/snapshots/keepers.ts";
import {
  type Collision,
  CollisionEntered,
  CollisionExited,
  type Touch,
  TriggerEntered,
  TriggerExited,
} from "../script/contacts.ts";
import { Scripts } from "../script/runner.ts";
import type { Owner } from "./owner.ts";
import { fromVector } from "./rapier.ts";

interface Pair {
  readonly first: Entity;
  readonly second: Entity;
  /** The colliders of those that met last. */
  owners?: [Owner, Owner];
  /** Of the pairs of colliders that touch. */
  count: number;
  isAnnounced: boolean;
  meeting?: Omit<Collision, keyof Touch>;
}

/** Two entities of which the game has been told that they touch. */
export type ToldTouch = readonly [first: Entity, second: Entity, isTrigger: boolean];

const ENTITY_LIMIT = 2 ** 22;
/** Two that Rapier says have met may be this far apart again after the step. */
const REACH = 2;

/** Turns what colliders do into what entities do: one enter and one exit, however many touch. */
export class Touches {
  private readonly pairs = new Map<number, Pair>();
  private readonly changed = new Set<number>();

  constructor(
    private readonly world: World,
    private readonly velocityOf: (entity: Entity) => Vec3,
  ) {}

  note(a: Owner, b: Owner, hasBegun: boolean): void {
    if (a.entity === b.entity) return;
    const [first, second] = a.entity < b.entity ? [a, b] : [b, a];
    const isTrigger = a.isTrigger || b.isTrigger;
    const pair = this.changePair(first.entity, second.entity, isTrigger);
    pair.count += hasBegun ? 1 : -1;
    if (!hasBegun || isTrigger) return;
    pair.owners = [first, second];
    if (!pair.isAnnounced) pair.meeting ??= this.meeting(first, second);
  }

  remember(entities: ReadonlySet<Entity>, refer: (entity: Entity) => Entity): ToldTouch[] {
    return [...this.pairs].flatMap(([key, { first, second, isAnnounced }]) =>
      isAnnounced && (entities.has(first) || entities.has(second))
        ? [[refer(first), refer(second), key % 2 === 1] as const]
        : [],
    );
  }

  /** Only what the game has been told goes back. The counts follow Rapier, in the next step. */
  recall(told: readonly ToldTouch[], { affected, entityFor }: Restoration): void {
    for (const [key, pair] of this.pairs) {
      if (!affected.has(pair.first) && !affected.has(pair.second)) continue;
      pair.isAnnounced = false;
      pair.meeting = undefined;
      this.changed.add(key);
    }
    for (const [one, other, isTrigger] of told) {
      const [first, second] = [entityFor(one), entityFor(other)].sort((a, b) => a - b);
      if (first) this.changePair(first, second, isTrigger).isAnnounced = true;
    }
  }

  /** Sends and emits what has changed. */
  announce(): void {
    for (const key of this.changed) {
      const pair = this.pairs.get(key) as Pair;
      const { first, second, owners, count } = pair;
      // After a restore, two may meet that Rapier has had in contact all along.
      if (owners && count > 0 && !pair.isAnnounced) pair.meeting ??= this.meeting(...owners);
      const { meeting } = pair;
      const isTrigger = key % 2 === 1;
      const areAlive = this.world.isAlive(first) && this.world.isAlive(second);
      if (!pair.isAnnounced && areAlive && (pair.count > 0 || meeting)) {
        pair.isAnnounced = true;
        const back = meeting && { ...meeting, normal: vec3n.negate(meeting.normal) as Vec3 };
        this.tell(isTrigger ? TriggerEntered : CollisionEntered, first, second, meeting, back);
      }
      if (pair.count > 0) continue;
      this.pairs.delete(key);
      if (pair.isAnnounced) this.tell(isTrigger ? TriggerExited : CollisionExited, first, second);
    }
    this.changed.clear();
  }

  private changePair(first: Entity, second: Entity, isTrigger: boolean): Pair {
    const key = (first * ENTITY_LIMIT + second) * 2 + Number(isTrigger);
    const pair = this.pairs.get(key) ?? { first, second, count: 0, isAnnounced: false };
    this.pairs.set(key, pair);
    this.changed.add(key);
    return pair;
  }

  private tell(event: EventType<Touch>, a: Entity, b: Entity, toA?: object, toB?: object): void {
    const { world } = this;
    const touches = [
      { ...toA, entity: a, other: b },
      { ...toB, entity: b, other: a },
    ];
    // Both hear of it, even if the first destroys the second.
    const receivers = touches.filter(({ entity }) => world.isAlive(entity));
    for (const touch of receivers) {
      world.emit(event, touch);
      world.resource(Scripts).send(touch.entity, event, touch, true);
    }
  }

  private meeting(first: Owner, second: Owner): Pair["meeting"] {
    const areThere = first.handle.isValid() && second.handle.isValid();
    const contact = areThere ? first.handle.contactCollider(second.handle, REACH) : null;
    if (!contact) return { point: [0, 0, 0], normal: [0, 1, 0], speed: 0 };
    const normal = fromVector(contact.normal2);
    const closing = vec3n.subtract(this.velocityOf(second.entity), this.velocityOf(first.entity));
    const point = vec3n.midpoint(fromVector(contact.point1), fromVector(contact.point2)) as Vec3;
    return { point, normal, speed: Math.max(0, vec3n.dot(closing, normal)) };
  }
}
