import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { runningSystemIn } from "../ecs/inspection.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { checkLink } from "./check-link.ts";
import { holdersOf, NavigationEdits, NavMesh, noteEdit } from "./components.ts";
import type { Layout } from "./mesh/tile-grid.ts";
import type { TiledMesh } from "./mesh/tiled-mesh.ts";
import { type Link, surveyLinks } from "./scenery/links.ts";
import { Obstacles } from "./scenery/obstacles.ts";
import { Scenery } from "./scenery/scenery.ts";
import { Territory } from "./territory.ts";

/** Seconds between looks for what has moved. What comes or goes is seen at once. */
const LOOK_INTERVAL = 0.2;

/** A world's meshes, and what shapes them. Everything in it is measured from `origin`. */
export class Atlas {
  /** Where a floating origin has taken the first one, so that a shift rebuilds nothing. */
  readonly origin: Vec3 = [0, 0, 0];
  readonly territories = new Map<Entity, Territory>();
  layout: Layout = { fixtures: new Set(), outlines: new Set(), links: new Set() };
  /** Whether some ground costs more than the rest. */
  hasCosts = false;
  private readonly scenery: Scenery;
  private readonly obstacles: Obstacles;
  private readonly checkedLinks = new WeakSet<Link>();
  /** The world's, at the latest survey. */
  private entityCount = 0;

  constructor(private readonly world: World) {
    this.scenery = new Scenery(world, this.origin);
    this.obstacles = new Obstacles(world, this.origin);
  }

  fromWorld(point: Numbers): Vec3 {
    const { origin } = this;
    return [point[0] - origin[0], point[1] - origin[1], point[2] - origin[2]];
  }

  toWorld(point: Numbers): Vec3 {
    const { origin } = this;
    return [point[0] + origin[0], point[1] + origin[1], point[2] + origin[2]];
  }

  territoryOf(entity: Entity): Territory {
    const territory = this.territories.get(entity) ?? new Territory(this.world, entity);
    this.territories.set(entity, territory);
    return territory;
  }

  /** Follows the scenery, with a step's share of the building. */
  step(): void {
    const { stepCount, fixedStep } = this.world.time;
    const isDue = stepCount % Math.ceil(LOOK_INTERVAL / fixedStep) === 0;
    // Physics may be yet to hear that a model which a mesh waits for has come.
    const isWaiting = [...this.territories.values()].some(({ mesh, isOpen }) => mesh && !isOpen);
    if (isWaiting) noteEdit(this.world);
    this.survey(isDue ? "lead" : "ignore");
    this.world.resource(NavigationEdits).written.clear();
    for (const territory of this.territories.values()) territory.build(false);
    this.checkLinks();
  }

  /** Builds all that has changed. Only outside of systems does it look for moves, as that is slow. */
  catchUp(): void {
    this.scenery.refreshPhysics();
    // No hook tells of what the running system has destroyed until it returns.
    if (this.world.entityCount < this.entityCount) noteEdit(this.world);
    this.survey(runningSystemIn(this.world) ? "ignore" : "follow");
    for (const territory of this.territories.values()) territory.build(true);
  }

  /**
   * The mesh of the entity `chosen`. Without one it is, of those around the point, the narrowest
   * that has room for such an agent, or else the widest.
   */
  meshFor(chosen: Entity, point: Vec3, radius: number, height: number): TiledMesh | undefined {
    if (chosen !== NO_ENTITY) return this.territories.get(chosen)?.mesh;
    let best: TiledMesh | undefined;
    let bestRank = Infinity;
    for (const territory of this.territories.values()) {
      const { mesh } = territory;
      if (this.territories.size === 1) return mesh;
      if (!mesh) continue;
      const { recipe } = mesh;
      const bulk = recipe.radius + recipe.height / 1000;
      const hasRoom = recipe.radius >= radius && recipe.height >= height;
      const rank = (territory.contains(point) ? 0 : 1e6) + (hasRoom ? bulk : 1e3 - bulk);
      if (rank < bestRank) [best, bestRank] = [mesh, rank];
    }
    return best;
  }

  free(): void {
    for (const territory of this.territories.values()) territory.free();
    this.territories.clear();
  }

  private survey(moves: "ignore" | "follow" | "lead"): void {
    const { world, origin, scenery, obstacles, territories } = this;
    const edits = world.resource(NavigationEdits);
    if (moves === "ignore" && !edits.hasAny && !scenery.isBehind) return;
    const seesLinks = moves !== "ignore" || edits.hasAny;
    edits.hasAny = false;
    this.entityCount = world.entityCount;
    const holders = holdersOf(world, NavMesh);
    for (const entity of holders) this.territoryOf(entity);
    for (const [entity, territory] of territories) {
      if (holders.includes(entity)) continue;
      territory.free();
      territories.delete(entity);
    }
    if (territories.size === 0) return;

    scenery.survey(moves !== "ignore");
    obstacles.survey(scenery.obstacleParts, moves);
    const links = seesLinks ? surveyLinks(world, origin, this.layout.links) : this.layout.links;
    this.layout = { fixtures: scenery.fixtures, outlines: obstacles.outlines, links };
    this.hasCosts = [...obstacles.outlines].some(({ cost }) => cost < Infinity);
    for (const territory of territories.values()) territory.follow(this.layout, origin);
  }

  private checkLinks(): void {
    for (const link of this.layout.links) {
      if (this.checkedLinks.has(link)) continue;
      const around = [...this.territories.values()].filter((each) => each.contains(link.start));
      if (!around.every(({ isOpen, mesh }) => isOpen && mesh?.isCurrent)) continue;
      this.checkedLinks.add(link);
      checkLink(
        this.world,
        link,
        around.flatMap(({ mesh }) => mesh ?? []),
      );
    }
  }
}

export const Atlases = defineResource("Atlas", (world) => new Atlas(world));
