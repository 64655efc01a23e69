// Each Water, as the simulation sees it.
import { mat4, vec3n } from "wgpu-matrix";
import { Mesh } from "../../assets/mesh.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import type { Numbers, Vec3 } from "../../math/types.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { Water } from "../../scene/water.ts";
import { openDepthOf, outlineOf, waterShapeOf } from "../../scene/water-shape.ts";
import { Transform } from "../../transform/transform.ts";
import { checkFields } from "../../transform/usable-values.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { differs } from "../world-pose.ts";
import { type Outline, outlineFor } from "./outline.ts";

/** All that a pool is made from. */
interface Source {
  readonly mesh: Mesh;
  readonly worldFromLocal: Float32Array;
  readonly depth: number;
  readonly flow: Numbers;
}

/** A body of water, in world space. It does not change: moved water is another pool. */
export class Pool {
  /** Out of its surface. */
  readonly up: Vec3;
  /** Metres a second. */
  readonly current: Vec3;
  private readonly origin: Vec3;
  private readonly localFromWorld: Float64Array;
  private readonly outline: Outline;
  /** Metres from its surface to its lowest point. */
  private readonly depth: number;
  /** No part of its surface is farther from its middle. */
  private readonly reach: number;
  private readonly middle: Vec3;

  constructor(private readonly source: Source) {
    const { mesh, worldFromLocal, flow } = source;
    const [x, y, z, origin] = [0, 4, 8, 12].map((at) => [...worldFromLocal.subarray(at, at + 3)]);
    const normal = vec3n.normalize(vec3n.cross(z, x));
    const upwardScale = vec3n.dot(normal, y);
    this.up = vec3n.scale(normal, upwardScale < 0 ? -1 : 1) as Vec3;
    this.origin = origin as Vec3;
    const alongX = vec3n.scale(vec3n.normalize(x), flow[0]);
    this.current = vec3n.addScaled(alongX, vec3n.normalize(z), flow[1]) as Vec3;
    // With the normal for its Y, water that is scaled flat still has an inverse.
    const upright = Float64Array.from(worldFromLocal);
    upright.set(this.up, 4);
    this.localFromWorld = mat4.inverse(upright, new Float64Array(16));

    const { surface, floor } = waterShapeOf(mesh);
    const { min, max } = surface.bounds;
    const width = (max[0] - min[0]) * vec3n.length(x);
    const length = (max[2] - min[2]) * vec3n.length(z);
    const openDepth = openDepthOf(source.depth, Math.min(width, length));
    this.depth = floor === -Infinity ? openDepth : -floor * Math.abs(upwardScale);
    this.outline = outlineFor(surface);
    this.reach = (width + length) / 2;
    this.middle = vec3n.transformMat4(vec3n.midpoint(min, max), worldFromLocal) as Vec3;
  }

  /** Metres by which the point is under the plane of its surface. */
  depthOf(point: Numbers): number {
    const { origin, up } = this;
    return vec3n.dot(origin, up) - vec3n.dot(point as Vec3, up);
  }

  /** False if no part of that ball can be in it. */
  isNear(centre: Numbers, radius: number): boolean {
    const depth = this.depthOf(centre);
    if (depth < -radius || depth > this.depth + radius) return false;
    return vec3n.distance(centre as Vec3, this.middle) <= this.reach + Math.abs(depth) + radius;
  }

  /** Whether the point is within its outline and above its bottom. It may be above the surface. */
  spans(point: Numbers): boolean {
    const [x, y, z] = vec3n.transformMat4(point as Vec3, this.localFromWorld);
    return y >= -this.depth && this.outline.covers(x, z);
  }

  isFrom({ mesh, worldFromLocal, depth, flow }: Source): boolean {
    const { source } = this;
    const isInPlace = !differs(worldFromLocal, source.worldFromLocal);
    return (
      isInPlace && mesh === source.mesh && depth === source.depth && !differs(flow, source.flow)
    );
  }
}

function sourceOf(world: World, entity: Entity): Source | undefined {
  const mesh = outlineOf(world, entity);
  if (!(mesh instanceof Mesh) || !checkFields(world, entity, Water)) return undefined;
  const { depth, flow } = world.store(Water);
  return {
    mesh,
    worldFromLocal: getWorldMatrix(world, entity),
    depth: depth[entity],
    flow: flow.slice(entity * 2, entity * 2 + 2),
  };
}

class PoolList {
  /** It is another list whenever any water has changed. */
  all: readonly Pool[] = [];
  private byEntity = new Map<Entity, Pool>();

  constructor(private readonly world: World) {}

  /** Takes up what the game has done to its water. */
  refresh(): void {
    const { world, all } = this;
    const found = new Map<Entity, Pool>();
    for (const entity of world.query(Water, MeshRenderer, Transform)) {
      const source = sourceOf(world, entity);
      const known = this.byEntity.get(entity);
      if (source) found.set(entity, known?.isFrom(source) ? known : new Pool(source));
    }
    this.byEntity = found;
    const pools = [...found.values()];
    const isSame = pools.length === all.length && pools.every((pool, at) => pool === all[at]);
    if (!isSame) this.all = pools;
  }
}

export const Pools = defineResource("Pools", (world) => new PoolList(world));
