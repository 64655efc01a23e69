import { ChangeReader } from "../../ecs/changes/reader.ts";
import { isSameData } from "../../ecs/changes/same-data.ts";
import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import { columnsOf } from "../../ecs/inspection.ts";
import type { World } from "../../ecs/world.ts";
import { Scripts } from "../../script/runner.ts";
import { reportFault } from "../../transform/faults.ts";
import { Transform } from "../../transform/transform.ts";
import type { Feature } from "../features.ts";
import type { Simulation } from "../simulation.ts";
import { Breaker, type Overload } from "./breaker.ts";
import { type JointSettings, Others, RopeJoint } from "./components.ts";
import { JointBroke } from "./events.ts";
import { canBeJoined, joining } from "./frames.ts";
import { KINDS, type Kind } from "./kinds.ts";
import { Link } from "./link.ts";
import { seatAll } from "./seat.ts";

/** The fields that say where a joint is, and those that say how it was joined. */
const PLACE_FIELDS = ["other", "anchor", "axis", "otherAnchor"] as const;
const JOINED_FIELDS = ["joinedTo", "joinedAt", "joinedTurn"] as const;

const differIn = (fields: readonly (keyof JointSettings)[], a: JointSettings, b: JointSettings) =>
  fields.some((field) => !isSameData(a[field], b[field]));

/** The joints of one kind. */
interface Group {
  readonly kind: Kind;
  readonly changes: ChangeReader;
  readonly links: Map<Entity, Link>;
}

/** Keeps Rapier's joints in line with the components. */
export class Joints implements Feature {
  private readonly world: World;
  private readonly groups: Group[];
  private readonly breaker: Breaker;
  /** Those of all the groups, as the step began. */
  private links: Link[] = [];
  private isListOutdated = false;
  private travelling: Link[] = [];
  private readonly broken: Overload[] = [];

  constructor(private readonly simulation: Simulation) {
    const { world } = simulation;
    this.world = world;
    this.breaker = new Breaker(simulation);
    this.groups = KINDS.map((kind) => {
      const changes = new ChangeReader(world, kind.component as AnyComponent);
      return { kind, changes, links: new Map() };
    });
  }

  beginStep(delta: number): void {
    this.windRopes(delta);
    for (const group of this.groups) this.catchUp(group);
    if (this.isListOutdated) this.links = this.groups.flatMap(({ links }) => [...links.values()]);
    this.isListOutdated = false;
    this.travelling.length = 0;
    for (const link of this.links) {
      const ownMoves = link.own.follow();
      const otherMoves = link.other.follow();
      if (ownMoves || otherMoves) this.travelling.push(link);
      if (ownMoves || otherMoves || link.settings.motorSpeed) link.wake();
    }
  }

  needsEachRound(delta: number): boolean {
    return this.breaker.begin(this.links, delta);
  }

  beginPart(share: number): void {
    for (const { own, other } of this.travelling) {
      own.travel(share);
      other.travel(share);
    }
  }

  endPart(delta: number): void {
    for (const overload of this.breaker.findOverloads(delta)) {
      const { link } = overload;
      this.broken.push(overload);
      this.travelling = this.travelling.filter((each) => each !== link);
      this.unlink(this.groups[KINDS.indexOf(link.kind)], link.entity);
    }
    seatAll(this.links);
  }

  endStep(): void {
    for (const { kind, links, changes } of this.groups) {
      if (!kind.gauge) continue;
      const column = columnsOf(this.world, kind.component as AnyComponent)[kind.gauge.field];
      const moved = [...links.values()].filter(({ isAwake }) => isAwake);
      for (const link of moved) column[link.entity] = kind.gauge.read(link.relative);
      changes.skip(moved.map(({ entity }) => entity));
    }
    for (const { link } of this.broken) this.world.remove(link.entity, link.kind.component);
  }

  announce(): void {
    const { world } = this;
    for (const { link, force, torque } of this.broken.splice(0)) {
      const { entity, kind, settings } = link;
      const news = { entity, other: settings.other, joint: kind.component.name, force, torque };
      world.emit(JointBroke, news);
      for (const hearer of [entity, settings.other]) {
        if (hearer) world.resource(Scripts).send(hearer, JointBroke, news, true);
      }
    }
  }

  free(): void {
    this.breaker.free();
  }

  private windRopes(delta: number): void {
    const { length, motorSpeed, joinedTo } = this.world.store(RopeJoint);
    for (const entity of this.world.query(RopeJoint)) {
      if (motorSpeed[entity] === 0 || joinedTo[entity] === "nothing") continue;
      length[entity] = Math.max(0, length[entity] + motorSpeed[entity] * delta);
    }
  }

  private catchUp(group: Group): void {
    const { world } = this;
    const { kind, links, changes } = group;
    const holds = (entity: Entity): boolean =>
      world.isAlive(entity) && world.has(entity, kind.component) && world.has(entity, Transform);
    for (const [entity, link] of links) {
      const { other } = link.settings;
      const isOtherGone = other && !(world.isAlive(other) && world.has(other, Transform));
      if (!holds(entity) || isOtherGone || link.isOutdated) this.unlink(group, entity);
    }
    const changed = new Set(changes.read());
    for (const entity of world.query(kind.component)) {
      if (!holds(entity) || (links.has(entity) && !changed.has(entity))) continue;
      try {
        this.update(group, entity);
      } catch (error) {
        this.unlink(group, entity);
        reportFault(world, entity, kind.component.name, error);
      }
    }
  }

  private update(group: Group, entity: Entity): void {
    const { world } = this;
    const { replica } = this.simulation;
    const { kind, links, changes } = group;
    const link = links.get(entity);
    let settings: JointSettings = world.get(entity, kind.component);
    // What was written to the arrays has had no check.
    kind.component(settings);
    const isMoved = link && differIn(PLACE_FIELDS, link.settings, settings);
    const isRestored = link && differIn(JOINED_FIELDS, link.settings, settings);
    if (link && !isMoved && !isRestored) {
      link.configure(settings);
      return;
    }
    this.unlink(group, entity);
    if (!isMoved && settings.joinedTo === "other" && !settings.other) {
      world.remove(entity, kind.component);
      return;
    }
    this.checkEnds(entity, settings);
    const isJoined = settings.joinedTo === (settings.other ? "other" : "world");
    if (!isJoined || (isMoved && !isRestored)) {
      world.set(entity, kind.component, joining(world, entity, settings));
      settings = world.get(entity, kind.component);
      changes.skip([entity]);
    }
    if (settings.other) world.resource(Others).add(settings.other);
    links.set(entity, new Link(replica, kind, entity, settings));
    this.isListOutdated = true;
  }

  private checkEnds(entity: Entity, settings: JointSettings): void {
    const { replica } = this.simulation;
    if (!canBeJoined(this.world, settings)) throw new Error('its "other" has no Transform.');
    const own = replica.bodyOver(entity);
    if (own !== replica.bodyOver(settings.other)) return;
    if (own) throw new Error('its "other" is a part of the same RigidBody.');
    throw new Error('it needs a RigidBody, on the entity, above it or on its "other".');
  }

  private unlink({ links }: Group, entity: Entity): void {
    links.get(entity)?.free();
    if (links.delete(entity)) this.isListOutdated = true;
  }
}
