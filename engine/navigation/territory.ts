import { Pending } from "../app/pending.ts";
import { Assets } from "../assets/asset-cache.ts";
import type { Entity } from "../ecs/entity.ts";
import { messageOf } from "../ecs/messages.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Bounds } from "../math/bounds.ts";
import type { Vec3 } from "../math/types.ts";
import { reportFault } from "../transform/faults.ts";
import { labelOf } from "../transform/hierarchy.ts";
import { getWorldPosition } from "../transform/world-space.ts";
import { NavMesh } from "./components.ts";
import { type BakedMesh, readBakedMesh } from "./mesh/baked-file.ts";
import { type Recipe, recipeOf } from "./mesh/recipe.ts";
import { type Layout, MOST_TILES } from "./mesh/tile-grid.ts";
import { TiledMesh } from "./mesh/tiled-mesh.ts";
import { isSceneryLoading } from "./scenery/scenery.ts";

/** Set by the tool that is about to write the baked files, which are then neither read nor missed. */
export const Baking = defineResource("Baking", () => ({ isUnderWay: false }));

const TILES_A_STEP = 1;
const ADVICE = "Run minamo bake on its scene.";

/** One `NavMesh`: its settings, its baked file, and the mesh that they give. */
export class Territory {
  /** Missing while its settings are impossible. */
  mesh: TiledMesh | undefined;
  limits: Bounds = { min: [0, 0, 0], max: [0, 0, 0] };
  /** It has been built whole at least once. */
  isOpen = false;
  private file: { src: string; isLoading: boolean; baked?: BakedMesh; isJudged?: boolean } = {
    src: "",
    isLoading: false,
  };

  constructor(
    private readonly world: World,
    readonly entity: Entity,
  ) {}

  /** Begins to read the file that the component names, if that is another than before. */
  fetchFile(): void {
    const { world, entity } = this;
    const src = world.resource(Baking).isUnderWay ? "" : world.store(NavMesh).src[entity];
    if (src === this.file.src) return;
    const file: Territory["file"] = { src, isLoading: src !== "" };
    this.file = file;
    if (!file.isLoading) return;
    const label = labelOf(world, entity);
    const warn = (problem: string): void =>
      world.log.warn(
        `The NavMesh of ${label} is built afresh. ${problem.replace(/\.?$/, ".")} ${ADVICE}`,
      );
    const read = (bytes: Uint8Array): void => {
      try {
        file.baked = readBakedMesh(bytes);
      } catch (error) {
        warn(`Cannot use ${src}: ${messageOf(error)}`);
      }
    };
    const reading = world.resource(Assets).readFile(src);
    const done = reading.then(read, (error) => warn(messageOf(error)));
    world.resource(Pending).track(done.then(() => Object.assign(file, { isLoading: false })));
  }

  /** Takes up the component's settings, and what has changed in the layout. */
  follow(layout: Layout, origin: Vec3): void {
    this.fetchFile();
    const recipe = this.readRecipe();
    if (recipe?.hash !== this.mesh?.recipe.hash) {
      this.free();
      this.mesh = recipe && new TiledMesh(recipe);
    }
    this.limits = this.readLimits(origin);
    this.mesh?.follow(layout, this.limits);
    if (!this.mesh?.isTooLarge) return;
    const advice = 'Give it a "size" to keep within, or a larger "tileSize".';
    this.report(`the colliders cover more than ${MOST_TILES} tiles. ${advice}`);
  }

  /** Builds a step's share of what has changed, or all of it. */
  build(isWantedNow: boolean): void {
    const { mesh, file, world } = this;
    if (!mesh || (mesh.isCurrent && this.isOpen)) return;
    // Tiles that are built before everything has come would only be built again.
    const isEarly = !this.isOpen && (file.isLoading || isSceneryLoading(world));
    if (isEarly && !isWantedNow) return;
    mesh.baked = file.baked;
    const isWhole = isWantedNow || !this.isOpen || mesh.isMostlyUnbuilt;
    mesh.build(isWhole ? Infinity : TILES_A_STEP, (error) => this.report(error));
    if (isEarly) return;
    this.isOpen = true;
    this.judgeFile(mesh);
  }

  contains(point: Vec3): boolean {
    const { min, max } = this.limits;
    return point.every((part, axis) => part >= min[axis] && part <= max[axis]);
  }

  free(): void {
    this.mesh?.free();
    this.mesh = undefined;
    this.isOpen = false;
  }

  private readRecipe(): Recipe | undefined {
    try {
      return recipeOf(this.world.get(this.entity, NavMesh), NavMesh.schema);
    } catch (error) {
      this.report(error);
      return undefined;
    }
  }

  private readLimits(origin: Vec3): Bounds {
    const { size } = this.world.get(this.entity, NavMesh);
    const centre = getWorldPosition(this.world, this.entity);
    const side = (sign: number): Vec3 =>
      centre.map(
        (part, axis) => part - origin[axis] + (sign * (size[axis] || Infinity)) / 2,
      ) as Vec3;
    return { min: side(-1), max: side(1) };
  }

  /** Warns if the file is stale. Later changes are the game's own doing, and no fault of the file. */
  private judgeFile(mesh: TiledMesh): void {
    const { file, world } = this;
    if (!file.baked || file.isJudged) return;
    const { stale, total } = mesh.compareWithBaked();
    file.isJudged = total > 0;
    if (stale === 0) return;
    const cause =
      file.baked.recipeHash === mesh.recipe.hash
        ? `the colliders differ in ${stale} of ${total} tiles, which were built afresh`
        : "it was baked with other settings, so the mesh was built afresh";
    const owner = `The NavMesh of ${labelOf(world, this.entity)}`;
    world.log.warn(`${owner}: ${file.src} is out of date: ${cause}. ${ADVICE}`);
  }

  private report(cause: unknown): void {
    reportFault(this.world, this.entity, "NavMesh", cause);
  }
}
