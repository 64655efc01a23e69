// A world's emitters, and what happens to them between two drawn frames.
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { reportFault } from "../../transform/faults.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { MOVING } from "../../transform/kernel/flags.ts";
import { Transform } from "../../transform/transform.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { getDisplayedMatrix, getWorldMatrix } from "../../transform/world-space.ts";
import { HiddenFlags } from "../hidden.ts";
import { Emission, type EmitterSettings, longestLife } from "./emission.ts";

/** The entity, then its ancestors. */
function lineOf(world: World, entity: Entity): Entity[] {
  const line: Entity[] = [];
  for (let node = entity; node !== NO_ENTITY; node = getParent(world, node)) line.push(node);
  return line;
}

/** Reports an emitter whose Transform has been removed. */
export function hasPlace(world: World, emitter: Entity): boolean {
  if (world.has(emitter, Transform)) return true;
  reportFault(world, emitter, "ParticleEmitter", "the entity has no Transform. Add one.");
  return false;
}

class EmissionList {
  readonly byEntity = new Map<Entity, Emission>();
  /** The last bursts of emitters that are gone, with the game time at which each went. */
  readonly parted = new Map<Emission, number>();
  /** The game time of each entity's latest jump since the last drawn frame. */
  readonly jumps = new Map<Entity, number>();
  private begun = 0;

  constructor(private readonly world: World) {}

  /** Starts an emitter, or notes its new settings. */
  write(entity: Entity, settings: EmitterSettings): void {
    const { time } = this.world;
    const known = this.byEntity.get(entity);
    if (known) {
      known.settings = settings;
      return;
    }
    const start = time.elapsed - (settings.prewarm ? longestLife(settings) : 0);
    const emission = new Emission(++this.begun, settings, start);
    emission.addBurst(settings.burst, time.elapsed);
    this.byEntity.set(entity, emission);
  }

  noteJump(entity: Entity): void {
    const { elapsed, fixedStep } = this.world.time;
    // A step's time is that of its end, and a jump counts from its start.
    this.jumps.set(entity, elapsed - fixedStep);
  }

  /** A burst from where the entity is now: as drawn, if that is between two steps. */
  burst(entity: Entity, count: number): void {
    const { world } = this;
    if (!hasPlace(world, entity)) return;
    const { flags } = world.resource(TransformState);
    const isBetween = lineOf(world, entity).some((node) => flags[node] & MOVING);
    const pose = (isBetween ? getDisplayedMatrix : getWorldMatrix)(world, entity);
    const placed = pose.every(Number.isFinite) ? pose : undefined;
    this.byEntity.get(entity)?.addBurst(count, world.time.elapsed, placed);
  }

  end(entity: Entity): void {
    const now = this.world.time.elapsed;
    const parting = this.byEntity.get(entity)?.partingBursts(now);
    this.byEntity.delete(entity);
    if (!parting || this.world.resource(HiddenFlags)[entity]) return;
    this.forgetSpent();
    this.parted.set(parting, now);
  }

  /** Drops the parted bursts that have died out, or that a loaded save has left in the future. */
  forgetSpent(): void {
    const { elapsed, fixedStep } = this.world.time;
    for (const [emission, time] of this.parted) {
      const age = elapsed - time;
      if (age < -fixedStep || age > longestLife(emission.settings)) this.parted.delete(emission);
    }
  }

  /** When it or an ancestor last jumped, if one has since the last drawn frame. */
  jumpTimeOf(entity: Entity): number | undefined {
    if (this.jumps.size === 0) return undefined;
    const times = lineOf(this.world, entity).flatMap((node) => this.jumps.get(node) ?? []);
    return times.length > 0 ? Math.max(...times) : undefined;
  }

  /** Takes the particles along as `offset` is added to the roots that `isShifted` accepts. */
  shift(offset: Vec3, isShifted: (root: Entity) => boolean): void {
    for (const [entity, emission] of this.byEntity) {
      if (isShifted(lineOf(this.world, entity).at(-1) as Entity)) emission.shiftBy(offset);
    }
    for (const emission of this.parted.keys()) emission.shiftBy(offset);
  }
}

export const Emissions = defineResource("Emissions", (world) => new EmissionList(world));
