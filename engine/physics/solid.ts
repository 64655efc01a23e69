import { vec3n } from "wgpu-matrix";
import type { Mesh } from "../assets/mesh.ts";
import type { Entity } from "../ecs/entity.ts";
import { messageOf } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { isModelLoading } from "../scene/model.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getWorldMatrix } from "../transform/world-space.ts";
import type { Body } from "./body.ts";
import type { ChangeWatch } from "./change-watch.ts";
import { Collider } from "./components.ts";
import { Piece, type Placement, placementOf } from "./piece.ts";
import type { Rapier } from "./rapier.ts";
import type { Shape } from "./shapes/shape.ts";
import {
  ignoredFields,
  isMadeOfMeshes,
  isUneven,
  meshShape,
  needsMeshes,
  type Settings,
  shapeOf,
} from "./shapes/shapes.ts";
import {
  convexCloudsOf,
  familyOf,
  matrixBetween,
  meshOf,
  pointsOf,
  type Source,
} from "./shapes/sources.ts";
import { differs } from "./world-pose.ts";

/** What a Solid needs of the simulation. */
export interface PieceHost {
  readonly world: World;
  readonly scene: Rapier.World;
  readonly watch: ChangeWatch;
  added(piece: Piece): void;
  moved(piece: Piece): void;
  remove(piece: Piece): void;
}

interface Fitted extends Source {
  /** From its space to the Collider's, when it was fitted. */
  readonly matrix: Float64Array;
}

/** A place for a piece. It is empty at a scale of zero, or if the shape is faulty. */
interface Slot {
  readonly mesh?: Mesh;
  piece?: Piece;
}

/** Below this, a change in a child's matrix is rounding error. */
const NOISE = 1e-3;

/** An entity's Collider in Rapier. It is made anew when its fields or its body change. */
export class Solid {
  /** A model that it must fit is loading. */
  isWaiting = false;
  readonly takesMeshes: boolean;
  /** Each mesh is then a piece of its own, so that one can move or go without the rest being rebuilt. */
  readonly isByMesh: boolean;
  private readonly settings: Settings;
  private readonly bodyType: string | undefined;
  /** By the entity that each moves with. */
  private readonly slots = new Map<Entity, Slot>();
  private fitted: Fitted[] | undefined;
  private hasHadMesh = false;

  constructor(
    private readonly host: PieceHost,
    readonly entity: Entity,
    readonly body: Body | undefined,
  ) {
    const { world } = host;
    const settings = world.get(entity, Collider);
    this.settings = settings;
    this.bodyType = body?.type;
    this.takesMeshes = needsMeshes(settings);
    // Triangles have no inside, which a tumbling body and a trigger need.
    this.isByMesh = settings.shape === "mesh" && body?.type !== "dynamic" && !settings.trigger;
    for (const field of ignoredFields(settings)) {
      world.log.warn(
        `The Collider of ${labelOf(world, entity)} ignores "${field}": its shape is "${settings.shape}".`,
      );
    }
    host.watch.add(entity);
    this.refit();
  }

  isOn(body: Body | undefined): boolean {
    return body === this.body && body?.type === this.bodyType;
  }

  /** Takes up a change of the meshes on the entity or under it, if there has been one. */
  refit(): void {
    const sources = this.findSources();
    this.isWaiting = !sources;
    const { shape } = this.settings;
    const isBare = sources?.length === 0 && isMadeOfMeshes(shape);
    if (isBare && !this.hasHadMesh) this.report("it needs a mesh, on the entity or under it.");
    if (!sources || isBare) {
      this.clear();
      return;
    }
    this.hasHadMesh = true;
    if (this.isByMesh) this.fitEach(sources);
    else this.fitAll(sources);
  }

  /** Takes up a change of the entity's place in the world, if a piece moves with it. */
  follow(anchor: Entity): void {
    const slot = this.slots.get(anchor);
    if (!slot) return;
    const { host } = this;
    const placement = placementOf(host.world, anchor, this.body, this.shift());
    if (placement && slot.piece?.fits(placement)) {
      if (slot.piece.moveTo(placement)) host.moved(slot.piece);
      return;
    }
    this.empty(slot);
    if (placement) this.fill(slot, anchor, placement);
  }

  clear(): void {
    for (const slot of this.slots.values()) this.empty(slot);
    this.slots.clear();
    this.fitted = undefined;
  }

  private findSources(): Source[] | undefined {
    const { host, entity } = this;
    if (!this.takesMeshes) return [];
    const own = this.settings.mesh ?? meshOf(host.world, entity);
    if (own) return own.triangleCount > 0 ? [{ entity, mesh: own }] : [];
    const family = familyOf(host.world, entity);
    for (const member of family) host.watch.add(member);
    if (family.some((member) => isModelLoading(host.world, member))) return undefined;
    return family.flatMap((member) => {
      const mesh = meshOf(host.world, member);
      return mesh?.triangleCount ? [{ entity: member, mesh }] : [];
    });
  }

  private fitEach(sources: Source[]): void {
    const meshes = new Map(sources.map(({ entity, mesh }) => [entity, mesh]));
    for (const [anchor, slot] of this.slots) {
      if (meshes.get(anchor) === slot.mesh) continue;
      this.empty(slot);
      this.slots.delete(anchor);
    }
    for (const [anchor, mesh] of meshes) {
      if (this.slots.has(anchor)) continue;
      this.slots.set(anchor, { mesh });
      this.follow(anchor);
    }
  }

  private fitAll(sources: Source[]): void {
    const { entity, fitted: before } = this;
    const fitted = sources.map((source) => ({
      ...source,
      matrix: matrixBetween(this.host.world, entity, source.entity),
    }));
    const isKept = ({ mesh, matrix }: Fitted, at: number): boolean =>
      mesh === fitted[at].mesh && !differs(matrix, fitted[at].matrix, NOISE);
    if (before?.length === fitted.length && before.every(isKept)) return;
    this.clear();
    this.fitted = fitted;
    this.slots.set(entity, {});
    this.follow(entity);
  }

  /** The Collider's offset in world space, for the pieces whose shapes do not hold it. */
  private shift(): Vec3 | undefined {
    const { offset } = this.settings;
    if (!this.isByMesh || vec3n.lengthSq(offset) === 0) return undefined;
    const worldFromEntity = getWorldMatrix(this.host.world, this.entity);
    return vec3n.transformMat4Upper3x3(offset, worldFromEntity) as Vec3;
  }

  private fill(slot: Slot, anchor: Entity, placement: Placement): void {
    const { host, entity, body, settings } = this;
    try {
      const shape = this.shapeFor(slot, anchor, placement);
      slot.piece = new Piece(host.scene, entity, anchor, body, settings, shape, placement);
    } catch (error) {
      this.report(messageOf(error));
      return;
    }
    host.added(slot.piece);
  }

  private shapeFor({ mesh }: Slot, anchor: Entity, { stretch }: Placement): Shape {
    const { world } = this.host;
    if (mesh) {
      const positions = pointsOf(world, { entity: anchor, mesh }, anchor);
      return meshShape({ positions, indices: mesh.indices }, stretch);
    }
    const clouds = (this.fitted ?? []).flatMap((source) =>
      this.settings.shape === "concave"
        ? convexCloudsOf(world, source, anchor)
        : [pointsOf(world, source, anchor)],
    );
    const rolls = this.bodyType === "dynamic";
    if (rolls && this.settings.shape === "sphere" && isUneven(stretch)) {
      world.log.warn(
        `The Collider of ${labelOf(world, anchor)} stays a round ball, though its scale is uneven. For an egg, use the shape "convex".`,
      );
    }
    return shapeOf(this.settings, clouds, stretch, rolls);
  }

  private empty(slot: Slot): void {
    if (slot.piece) this.host.remove(slot.piece);
    slot.piece = undefined;
  }

  private report(reason: string): void {
    const { world } = this.host;
    world.log.error(`The Collider of ${labelOf(world, this.entity)} does nothing: ${reason}`);
  }
}
