import { mat4, vec3n } from "wgpu-matrix";
import { type Entity, type EntityRef, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import type { Vec3 } from "../../math/types.ts";
import { Transform } from "../../transform/transform.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { differs } from "../world-pose.ts";

/** What an entity's motion does to a point that is fixed to it. */
export interface Motion {
  readonly shift: Vec3;
  /** Radians about Y. */
  readonly turn: number;
  /** How much it has turned about any axis or been scaled: roughly radians, or a share. */
  readonly change: number;
}

export type BearingMemory = readonly [entity: Entity, matrix: number[]];

const now = new Float32Array(16);
const moved = new Float64Array(16);
/** The places of a matrix's upper 3×3. */
const LINEAR = [0, 1, 2, 4, 5, 6, 8, 9, 10];

/** Remembers where an entity was, to tell how it has moved since. */
export class Bearing {
  private ref: EntityRef | undefined;
  private readonly before = new Float32Array(16);

  constructor(private readonly world: World) {}

  /** `NO_ENTITY` if there is none, or it is gone. */
  get entity(): Entity {
    const entity = this.ref?.entity ?? NO_ENTITY;
    return this.world.has(entity, Transform) ? entity : NO_ENTITY;
  }

  take(entity: Entity): void {
    const { world } = this;
    if (entity !== this.ref?.entity) this.ref = entity ? world.ref(entity) : undefined;
    if (this.entity) getWorldMatrix(world, entity, this.before);
  }

  remember(refer: (entity: Entity) => Entity): BearingMemory {
    return [refer(this.entity), [...this.before]];
  }

  recall([entity, matrix]: BearingMemory, entityFor: (old: Entity) => Entity): void {
    this.ref = this.world.ref(entityFor(entity));
    this.before.set(matrix);
  }

  /** Undefined if it has not moved. */
  motionAt(point: Vec3): Motion | undefined {
    const { entity, before } = this;
    if (!entity || !differs(getWorldMatrix(this.world, entity, now), before)) return undefined;
    mat4.multiply(now, mat4.inverse(before, moved), moved);
    const shift = vec3n.subtract(vec3n.transformMat4(point, moved), point) as Vec3;
    const turn = Math.atan2(moved[8] - moved[2], moved[0] + moved[10]);
    const change = Math.max(...LINEAR.map((at) => Math.abs(moved[at] - Number(at % 5 === 0))));
    return Number.isFinite(vec3n.length(shift) + turn) ? { shift, turn, change } : undefined;
  }
}
