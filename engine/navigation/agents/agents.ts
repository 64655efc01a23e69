import { vec3n } from "wgpu-matrix";
import type { AnyComponent } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { findComponent } from "../../ecs/inspection.ts";
import { BUILT_IN } from "../../ecs/names.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { Suspended } from "../../physics/components.ts";
import { Scripts } from "../../script/runner.ts";
import { reportFault } from "../../transform/faults.ts";
import { getWorldPosition } from "../../transform/world-space.ts";
import { type Atlas, Atlases } from "../atlas.ts";
import type { TiledMesh } from "../mesh/tiled-mesh.ts";
import { AgentBody } from "./body.ts";
import { NavAgent } from "./component.ts";
import { Crowd, MOST_AGENTS } from "./crowd.ts";
import { faultOf } from "./faults.ts";
import type { News } from "./journey.ts";
import { Planner } from "./planner.ts";
import type { Seat } from "./seat.ts";
import { Walker } from "./walker.ts";

/** Steps a world's agents. It holds nothing that cannot be made again from their components. */
export class Agents {
  readonly walkers = new Map<Entity, Walker>();
  private readonly atlas: Atlas;
  private readonly bodies = new Map<Entity, AgentBody>();
  private readonly crowds = new Map<TiledMesh, Crowd>();
  /** Each walker's stand-ins in the crowds of the other meshes. */
  private readonly standIns = new Map<Walker, Map<Crowd, Seat>>();
  private readonly planner = new Planner();
  private readonly news: News = [];
  private readonly position: Vec3 = [0, 0, 0];
  /** Found by name, so that a game without bipeds does not ship them. */
  private biped: AnyComponent | undefined;

  constructor(private readonly world: World) {
    this.atlas = world.resource(Atlases);
  }

  step(entities: readonly Entity[]): void {
    const { world, walkers, planner } = this;
    this.biped ??= findComponent(world, `${BUILT_IN}Biped`);
    const widest = this.widestOf(entities);
    const count = Math.min(entities.length, MOST_AGENTS);
    this.dropCrowds((crowd) => !crowd.hasRoomFor(count, widest) || !this.isOpen(crowd.mesh));
    for (const entity of entities) {
      const walker = this.walkerFor(entity, count, widest);
      if (!walker) continue;
      walker.prepare(this.position);
      planner.ask(walker.journey);
    }
    planner.work();
    for (const walker of walkers.values()) walker.setOff();
    if (this.crowds.size > 1) this.mirrorWalkers();
    for (const crowd of this.crowds.values()) crowd.update(world.time.delta);
    for (const walker of walkers.values()) walker.finish();
    this.announce();
  }

  /** Lets go of the entity's seat. If it is still an agent, it gets another in the next step. */
  unseat(entity: Entity): void {
    const walker = this.walkers.get(entity);
    if (!walker) return;
    const seats = [walker.seat, ...(this.standIns.get(walker)?.values() ?? [])];
    for (const seat of seats) seat.crowd.unseat(seat);
    this.planner.withdraw(walker.journey);
    this.standIns.delete(walker);
    this.walkers.delete(entity);
  }

  /** The entity is an agent no longer, or cannot walk for now. */
  release(entity: Entity): void {
    this.unseat(entity);
    this.bodies.get(entity)?.release();
    this.bodies.delete(entity);
  }

  free(): void {
    this.dropCrowds(() => true);
    this.planner.reset();
  }

  private widestOf(entities: readonly Entity[]): number {
    const { radius } = this.world.store(NavAgent);
    const { min = 0, max = 0 } = NavAgent.schema.radius;
    let widest = min;
    for (const entity of entities) {
      if (radius[entity] > widest) widest = Math.min(radius[entity], max);
    }
    return widest;
  }

  private isOpen(mesh: TiledMesh): boolean {
    return [...this.atlas.territories.values()].some((each) => each.mesh === mesh && each.isOpen);
  }

  private dropCrowds(isDropped: (crowd: Crowd) => boolean): void {
    for (const [mesh, crowd] of this.crowds) {
      if (!isDropped(crowd)) continue;
      for (const [entity, { seat }] of this.walkers) {
        if (seat.crowd === crowd) this.unseat(entity);
      }
      for (const seats of this.standIns.values()) seats.delete(crowd);
      crowd.free();
      this.crowds.delete(mesh);
    }
  }

  /** Nothing if it cannot walk. This leaves its place in `position`. */
  private walkerFor(entity: Entity, count: number, widest: number): Walker | undefined {
    const { world, atlas, position } = this;
    const store = world.store(NavAgent);
    const fault = faultOf(world, store, entity);
    if (fault) return this.bench(entity, fault);
    // A limp ragdoll has the entity for now.
    if (world.resource(Suspended).has(entity)) {
      store.jump[entity] = null;
      return this.bench(entity);
    }
    vec3n.subtract(getWorldPosition(world, entity, position), atlas.origin, position);
    const chosen = store.mesh[entity];
    const mesh = atlas.meshFor(chosen, position, store.radius[entity], store.height[entity]);
    const known = this.walkers.get(entity);
    if (known && known.seat.crowd.mesh === mesh) return known;

    this.unseat(entity);
    if (chosen !== NO_ENTITY && !atlas.territories.has(chosen)) {
      return this.bench(entity, 'its "mesh" is an entity without a NavMesh.');
    }
    if (this.walkers.size >= MOST_AGENTS) {
      return this.bench(entity, `a world can have ${MOST_AGENTS} agents at most.`);
    }
    if (!mesh) {
      const hasOrders = store.destination[entity] || store.target[entity] !== NO_ENTITY;
      if (hasOrders && atlas.territories.size === 0) {
        world.log.warn("A NavAgent cannot walk, as there is no NavMesh. Spawn one.");
      }
      store.status[entity] = "offMesh";
    }
    if (!mesh || !this.isOpen(mesh)) return this.bench(entity);
    if (store.radius[entity] > mesh.recipe.margin) {
      const advice = 'Spawn a NavMesh with that "radius".';
      world.log.warn(
        `A NavAgent is much wider than its NavMesh is for, and will cut into walls. ${advice}`,
      );
    }
    const crowd = this.crowds.get(mesh) ?? new Crowd(mesh, count, widest);
    const body = this.bodies.get(entity) ?? new AgentBody(world, entity, () => this.biped);
    const walker = new Walker(world, atlas, entity, crowd.seat(entity), body, this.news);
    this.crowds.set(mesh, crowd);
    this.bodies.set(entity, body);
    this.walkers.set(entity, walker);
    return walker;
  }

  /** Leaves the agent standing for this step. */
  private bench(entity: Entity, fault?: string): undefined {
    const { isWalking, velocity } = this.world.store(NavAgent);
    if (fault) reportFault(this.world, entity, "NavAgent", fault);
    this.release(entity);
    isWalking[entity] = 0;
    velocity.fill(0, entity * 3, entity * 3 + 3);
  }

  private mirrorWalkers(): void {
    for (const [entity, walker] of this.walkers) {
      const seats = this.standIns.get(walker) ?? new Map<Crowd, Seat>();
      this.standIns.set(walker, seats);
      for (const crowd of this.crowds.values()) {
        if (crowd === walker.seat.crowd) continue;
        const seat = seats.get(crowd) ?? crowd.seat(entity);
        seats.set(crowd, seat);
        seat.mirror(walker.seat);
      }
    }
  }

  private announce(): void {
    const { world } = this;
    for (const [event, payload] of this.news.splice(0)) {
      if (!world.isAlive(payload.entity)) continue;
      world.emit(event, payload);
      world.resource(Scripts).send(payload.entity, event, payload);
    }
  }
}

export const AgentSets = defineResource("Agents", (world) => new Agents(world));
