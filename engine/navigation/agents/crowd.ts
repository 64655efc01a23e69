import type { Entity } from "../../ecs/entity.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { COSTLY, PLAIN, setFilter } from "../mesh/areas.ts";
import type { TiledMesh } from "../mesh/tiled-mesh.ts";
import { Holdings, type Recast, recast } from "../recast.ts";
import { Seat } from "./seat.ts";

/** Detour's grid of neighbours counts in 16 bits, and takes four entries for each agent. */
export const MOST_AGENTS = 16_000;
const FEWEST_SEATS = 32;
/**
 * Detour makes its grid's cells three times the radius that it is told. Smaller cells keep its
 * lists, which stop at 32, from missing the nearest neighbours in a throng.
 */
const GRID_SHARE = 0.7;

/** Detour's crowd on one mesh, which steers agents along their corridors and round each other. */
export class Crowd {
  /** By Detour's index. */
  readonly seats: (Seat | undefined)[] = [];
  readonly detour: Recast.dtCrowd;
  private readonly capacity: number;
  private readonly holdings = new Holdings();
  private readonly blank = this.holdings.hold(new recast.Module.dtCrowdAgentParams());

  /** It has room for `count` agents, none of them wider than `widest`. */
  constructor(
    readonly mesh: TiledMesh,
    count: number,
    readonly widest: number,
  ) {
    const { Detour } = recast;
    this.capacity = Math.min(MOST_AGENTS, nextPowerOfTwo(Math.max(FEWEST_SEATS, count)));
    this.detour = this.holdings.hold(Detour.allocCrowd(), (crowd) => Detour.freeCrowd(crowd));
    this.detour.init(this.capacity, widest * GRID_SHARE, mesh.detour.getNavMesh());
    // Links are left out, as agents cross those by themselves.
    setFilter(this.detour.getEditableFilter(0), PLAIN | COSTLY);
    Object.assign(this.detour.getObstacleAvoidanceParams(0), { adaptiveDepth: 3, horizTime: 1.5 });
    Object.assign(this.blank, {
      obstacleAvoidanceType: 0,
      queryFilterType: 0,
      separationWeight: 0,
    });
  }

  hasRoomFor(count: number, widest: number): boolean {
    return count <= this.capacity && widest <= this.widest;
  }

  /** A seat that is off the mesh until it is placed. */
  seat(entity: Entity): Seat {
    const index = this.detour.addAgent([0, 0, 0], this.blank);
    this.seats[index] = new Seat(this, index, entity);
    return this.seats[index];
  }

  unseat({ index }: Seat): void {
    this.detour.removeAgent(index);
    this.seats[index] = undefined;
  }

  update(delta: number): void {
    this.detour.update(delta, 0 as never);
  }

  free(): void {
    this.holdings.free();
  }
}
