import { mat4 } from "wgpu-matrix";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { CharacterController } from "../../physics/character/component.ts";
import { Collider, PhysicsUse } from "../../physics/components.ts";
import type { Owner } from "../../physics/owner.ts";
import { familyOf } from "../../physics/shapes/sources.ts";
import { isPhysicsReady, Physics, simulationOf } from "../../physics/simulation.ts";
import { isModelLoading } from "../../scene/model.ts";
import { getParent } from "../../transform/hierarchy.ts";
import { NavAgent } from "../agents/component.ts";
import { isPlaced, NavObstacle } from "../components.ts";
import { type Surface, surfacesOf } from "./collider-triangles.ts";
import { isElsewhere, placingOf } from "./placing.ts";

/** A collider, or a part of one, where it stood when it was read. One that moves becomes another. */
export interface Fixture extends Surface {
  readonly layer: number;
}

interface Reading {
  readonly placing: Float32Array;
  readonly fixtures: readonly Fixture[];
}

/** Whether a collider is yet to get its shape from a model. */
export function isSceneryLoading(world: World): boolean {
  const members = world.query(Collider).flatMap((entity) => familyOf(world, entity));
  return members.some((member) => isModelLoading(world, member));
}

/** The colliders that agents walk on and around, as physics has them. */
export class Scenery {
  /** A new set whenever any of them changes. */
  fixtures: ReadonlySet<Fixture> = new Set();
  /** By `NavObstacle`, the colliders on it and under it. */
  readonly obstacleParts = new Map<Entity, Owner[]>();
  private byOwner = new Map<Owner, Reading>();
  private ownerCount = 0;
  private readonly placing = mat4.create();

  constructor(
    private readonly world: World,
    private readonly origin: Vec3,
  ) {}

  /** Whether colliders have come, gone or been set since the last survey. */
  get isBehind(): boolean {
    const count = this.world.resource(Physics).simulation?.finder.owners.size ?? 0;
    return count !== this.ownerCount || this.world.resource(PhysicsUse).isReshaped;
  }

  /** Has physics take up what the game has done since its last step. */
  refreshPhysics(): void {
    if (isPhysicsReady(this.world)) simulationOf(this.world).replica.refresh();
  }

  survey(seesMoves: boolean): void {
    const found = new Map<Owner, Reading>();
    let isChanged = false;
    this.obstacleParts.clear();
    for (const owner of this.currentOwners()) {
      if (!this.sort(owner)) continue;
      const known = this.byOwner.get(owner);
      const isKept = known && !(seesMoves && this.hasMoved(owner, known));
      found.set(owner, isKept ? known : this.read(owner));
      isChanged ||= !isKept;
    }
    if (isChanged || found.size !== this.byOwner.size) {
      this.fixtures = new Set([...found.values()].flatMap(({ fixtures }) => fixtures));
    }
    this.byOwner = found;
  }

  private currentOwners(): Owner[] {
    const { world } = this;
    if (!isPhysicsReady(world)) return [];
    const { replica, finder } = simulationOf(world);
    replica.refresh();
    this.ownerCount = finder.owners.size;
    const gone = new Set(replica.leaving);
    return [...finder.owners.values()].filter(
      ({ handle, anchor }) => !gone.has(handle) && isPlaced(world, anchor),
    );
  }

  /** Files it under its obstacle, if it has one. True if it is scenery. */
  private sort(owner: Owner): boolean {
    const { world } = this;
    let isScenery = !(owner.isTrigger || owner.isCharacter || owner.isLoose);
    for (let above = owner.part; above !== NO_ENTITY; above = getParent(world, above)) {
      if (world.has(above, NavObstacle)) {
        const blocks = world.store(NavObstacle).cost[above] === Infinity;
        // A door's sensor is no part of the door, but a trigger may well outline a swamp.
        if (!owner.isTrigger || owner.part === above) {
          this.obstacleParts.set(above, [...(this.obstacleParts.get(above) ?? []), owner]);
        }
        isScenery &&= !blocks;
      }
      if (world.has(above, NavAgent) || world.has(above, CharacterController)) return false;
    }
    return isScenery;
  }

  private hasMoved({ anchor }: Owner, { placing }: Reading): boolean {
    return isElsewhere(placingOf(this.world, anchor, this.origin, this.placing), placing);
  }

  private read({ handle, reach, part, anchor }: Owner): Reading {
    const { world, origin } = this;
    const layer = world.store(Collider).layer[part];
    const fixtures = surfacesOf(handle, reach, origin).map((surface) => ({ ...surface, layer }));
    return { fixtures, placing: placingOf(world, anchor, origin) };
  }
}
