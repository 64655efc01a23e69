import type { Mesh } from "../../assets/mesh.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS } from "../../math/affine.ts";
import { BOX_FLOATS, transformBox } from "../../math/bounds.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { Water } from "../../scene/water.ts";
import { outlineOf, type WaterShape, waterShapeOf } from "../../scene/water-shape.ts";
import { reportFault } from "../../transform/faults.ts";
import { labelOf } from "../../transform/hierarchy.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { checkFields } from "../../transform/usable-values.ts";
import { MeshSubstitutes } from "../geometry/renderables.ts";
import { HiddenFlags } from "../hidden.ts";
import type { View } from "../view.ts";
import { Mirror } from "./components.ts";

/** Writes the entity's local y = 0 as a unit normal and a distance. False if its scale leaves none. */
export function planeOf(rows: Float32Array, at: number, plane: Float64Array): boolean {
  let side = 0;
  for (let axis = 0; axis < 3; axis++) {
    const next = at + ((axis + 1) % 3) * 4;
    const last = at + ((axis + 2) % 3) * 4;
    plane[axis] = rows[next + 2] * rows[last] - rows[last + 2] * rows[next];
    side += plane[axis] * rows[at + axis * 4 + 1];
  }
  const length = Math.sqrt(plane[0] ** 2 + plane[1] ** 2 + plane[2] ** 2) * (side < 0 ? -1 : 1);
  plane[3] = 0;
  for (let axis = 0; axis < 3; axis++) {
    plane[axis] /= length;
    plane[3] -= plane[axis] * rows[at + axis * 4 + 3];
  }
  return Number.isFinite(plane[3]);
}

/** A mirror or a body of water, as it stands in this frame. Records are reused between frames. */
export class Reflector {
  entity: Entity = 0;
  /** What is drawn as the reflecting surface. */
  mesh!: Mesh;
  /** Set for water. */
  shape: WaterShape | undefined;
  resolution = 1;
  readonly rows = new Float32Array(AFFINE_FLOATS);
  readonly plane = new Float64Array(4);
  /** Packed, in world space. */
  readonly box = new Float32Array(BOX_FLOATS);
  /** The layer that holds its reflection, or −1 if it falls back to the environment. */
  layer = -1;

  /** Metres by which the view's eye is in front of the plane. An orthographic eye is at infinity. */
  heightOfEye({ worldFromView, lens }: View): number {
    const { plane } = this;
    const at = lens.isOrthographic ? 8 : 12;
    const along =
      plane[0] * worldFromView[at] +
      plane[1] * worldFromView[at + 1] +
      plane[2] * worldFromView[at + 2];
    return lens.isOrthographic ? along * 1e6 + plane[3] * Math.sign(along) : along + plane[3];
  }

  isInside(view: View): boolean {
    // A view never shows the reflectors that it is the reflection of.
    const isOwnView = view.clipPlane !== undefined && view.name === reflectionName(this.layer);
    return !isOwnView && view.frustum.touchesBox(this.box, 0);
  }
}

const NAMES = Array.from({ length: 8 }, (_, layer) => `reflection-${layer}`);

export function reflectionName(layer: number): string {
  return NAMES[layer];
}

/** Water may lie wholly below its plane, as a bed; a mirror may not. */
function warnIfRaised(world: World, entity: Entity, kind: "Mirror" | "Water"): void {
  const { min, max } = outlineOf(world, entity).bounds;
  if (Math.max(min[1], kind === "Mirror" ? -max[1] : 0) < 0.005) return;
  const advice = "Move the mesh's origin on to its surface";
  world.log.warn(`The ${kind} of ${labelOf(world, entity)} lies away from its y = 0. ${advice}.`);
}

class ReflectorList {
  readonly mirrors: Reflector[] = [];
  readonly waters: Reflector[] = [];
  private readonly records: Reflector[] = [];

  collect(world: World): void {
    const [mirrorStore, waterStore] = [world.store(Mirror), world.store(Water)];
    const substitutes = world.resource(MeshSubstitutes);
    this.mirrors.length = 0;
    this.waters.length = 0;

    for (const entity of world.query(Water, MeshRenderer)) {
      if (!checkFields(world, entity, Water) || !checkFields(world, entity, MeshRenderer)) continue;
      const shape = waterShapeOf(outlineOf(world, entity));
      if (shape.surface.indices.length === 0) {
        const fault = "its mesh covers nothing when seen along its local Y";
        world.log.warn(`The Water of ${labelOf(world, entity)} has no surface: ${fault}.`);
      }
      warnIfRaised(world, entity, "Water");
      substitutes[entity] = shape.bed;
      this.add(world, entity, shape.surface, shape, waterStore.resolution[entity]);
    }
    for (const entity of world.query(Mirror, MeshRenderer)) {
      if (world.has(entity, Water)) {
        reportFault(world, entity, "Mirror", "the entity has Water too. Remove one.");
        continue;
      }
      if (!checkFields(world, entity, Mirror) || !checkFields(world, entity, MeshRenderer))
        continue;
      const mesh = outlineOf(world, entity);
      if (mesh.box[5] > Math.min(mesh.box[4], mesh.box[6])) {
        const advice = "Model it lying flat, facing +Y, and turn the entity upright";
        world.log.warn(
          `The Mirror of ${labelOf(world, entity)} does not lie in its y = 0. ${advice}.`,
        );
      }
      warnIfRaised(world, entity, "Mirror");
      substitutes[entity] = mesh;
      this.add(world, entity, mesh, undefined, mirrorStore.resolution[entity]);
    }
    this.records.length = this.mirrors.length + this.waters.length;
  }

  private add(
    world: World,
    entity: Entity,
    mesh: Mesh,
    shape: WaterShape | undefined,
    resolution: number,
  ): void {
    if (world.resource(HiddenFlags)[entity] || mesh.triangleCount === 0) return;
    const index = this.mirrors.length + this.waters.length;
    this.records[index] ??= new Reflector();
    const reflector = this.records[index];
    const { matrices } = world.resource(TransformState);
    for (let part = 0; part < AFFINE_FLOATS; part++)
      reflector.rows[part] = matrices[entity * AFFINE_FLOATS + part];
    if (!planeOf(reflector.rows, 0, reflector.plane)) return;

    transformBox(mesh.box, 0, reflector.rows, 0, reflector.box, 0);
    reflector.entity = entity;
    reflector.mesh = mesh;
    reflector.shape = shape;
    reflector.resolution = Math.min(resolution, 1);
    reflector.layer = -1;
    (shape ? this.waters : this.mirrors).push(reflector);
  }
}

export const Reflectors = defineResource("Reflectors", () => new ReflectorList());

export const collectReflectors = defineSystem({
  name: "collectReflectors",
  phase: "render",
  after: ["findHidden"],
  before: ["collectRenderables"],
  run: (world) => world.resource(Reflectors).collect(world),
});
