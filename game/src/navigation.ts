// Ways round the town, from Recast. The mesh is made from the level's colliders as the game starts,
// so it follows whatever is changed in the editor.
import {
  boxMesh,
  defineResource,
  type Entity,
  getDescendants,
  getWorldMatrix,
  type Mesh,
  MeshRenderer,
  mat4,
  type Vec3,
  vec3,
  type World,
} from "minamo";
import { Collider } from "minamo/physics";
import { init, type NavMesh, NavMeshQuery } from "recast-navigation";
import { generateSoloNavMesh } from "recast-navigation/generators";

/** Neither ants nor villagers go into the river. */
const DRY_ABOVE = -0.9;
/** Nor on to roofs. */
const HIGHEST = 4.5;
/** In cells, of `cs` by `ch` metres. */
const SETTINGS = {
  cs: 0.25,
  ch: 0.1,
  walkableHeight: 17,
  walkableClimb: 5,
  walkableRadius: 2,
  walkableSlopeAngle: 40,
  detailSampleDist: 3,
  detailSampleMaxError: 0.6,
  minRegionArea: 24,
};
const REACH = { x: 8, y: 2, z: 8 };
const CUBE = boxMesh();

type Place = ArrayLike<number>;
const toPoint = (place: Place) => ({ x: place[0], y: place[1], z: place[2] });
const toVector = ({ x, y, z }: ReturnType<typeof toPoint>): Vec3 => [x, y, z];

function meshesOf(world: World, entity: Entity): [Mesh, Float32Array][] {
  const { shape, size, radius, height, offset } = world.get(entity, Collider);
  if (shape === "mesh") {
    const parts = getDescendants(world, entity).filter((part) => world.has(part, MeshRenderer));
    return parts.map((part) => [
      world.get(part, MeshRenderer).mesh ?? CUBE,
      getWorldMatrix(world, part),
    ]);
  }
  const sides = shape === "box" ? size : [radius * 2, height, radius * 2];
  return [[CUBE, mat4.scale(mat4.translate(getWorldMatrix(world, entity), offset), sides)]];
}

function trianglesOf(world: World): number[] {
  const positions: number[] = [];
  for (const [mesh, matrix] of world.query(Collider).flatMap((entity) => meshesOf(world, entity))) {
    for (let first = 0; first < mesh.indices.length; first += 3) {
      const corners = Array.from(mesh.indices.subarray(first, first + 3), (vertex) =>
        vec3.transformMat4(mesh.positions.subarray(vertex * 3), matrix),
      );
      if (corners.every(([, y]) => y < DRY_ABOVE) || corners.every(([, y]) => y > HIGHEST))
        continue;
      for (const corner of corners) positions.push(...corner);
    }
  }
  return positions;
}

class Navigator {
  private mesh: NavMesh | undefined;
  private ready: NavMeshQuery | undefined;

  constructor(private readonly world: World) {}

  async survey(): Promise<void> {
    await init();
    this.dispose();
    const positions = trianglesOf(this.world);
    const indices = Array.from({ length: positions.length / 3 }, (_, index) => index);
    const result = generateSoloNavMesh(positions, indices, SETTINGS);
    if (!result.success) throw new Error(`The town has no ways through it: ${result.error}`);
    this.mesh = result.navMesh;
    this.ready = new NavMeshQuery(result.navMesh);
    this.ready.defaultQueryHalfExtents = REACH;
  }

  /** The corners of the shortest way, after the start. It ends as near to `to` as one can get. */
  route(from: Place, to: Place): Vec3[] {
    return this.query.computePath(toPoint(from), toPoint(to)).path.slice(1).map(toVector);
  }

  /** Where a short step ends, sliding along whatever is in the way. */
  step(from: Place, to: Place): Vec3 {
    const { query } = this;
    const start = query.findNearestPoly(toPoint(from), { halfExtents: { x: 1, y: 1, z: 1 } });
    if (!start.nearestRef) return toVector(query.findClosestPoint(toPoint(from)).point);
    const { resultPosition, visited } = query.moveAlongSurface(
      start.nearestRef,
      start.nearestPoint,
      toPoint(to),
    );
    return toVector(
      query.closestPointOnPoly(visited.at(-1) ?? start.nearestRef, resultPosition).closestPoint,
    );
  }

  dispose(): void {
    this.ready?.destroy();
    this.mesh?.destroy();
    this.ready = undefined;
    this.mesh = undefined;
  }

  private get query(): NavMeshQuery {
    if (!this.ready) throw new Error("The town has not been surveyed.");
    return this.ready;
  }
}

export const Navigation = defineResource("Navigation", (world) => new Navigator(world));
