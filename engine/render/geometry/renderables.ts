import { Deformed, Poses } from "../../animation/rig.ts";
import type { RigInstance } from "../../animation/rig-instance.ts";
import { Material } from "../../assets/material.ts";
import { Mesh } from "../../assets/mesh.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import { slotCountOf } from "../../ecs/inspection.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS, isMirroring } from "../../math/affine.ts";
import { BOX_FLOATS } from "../../math/bounds.ts";
import { MeshRenderer } from "../../scene/mesh-renderer.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { checkFields } from "../../transform/usable-values.ts";
import { HiddenFlags } from "../hidden.ts";
import { type Batch, Batches, MIRRORED, MORPHED, SKINNED } from "./batches.ts";
import { INSTANCE_ENTITY, INSTANCE_WORDS, ITEM_BATCH, ITEM_HAS_BOX } from "./kernel/layout.ts";
import { morphedBox } from "./morph-bounds.ts";
import { noteSurfaces } from "./surfaces-in-use.ts";
import { createVisibility, type Visibility } from "./visibility.ts";

/** By entity: a mesh that a feature wants drawn in place of the entity's own. */
export const MeshSubstitutes = defineResource("MeshSubstitutes", (world): (Mesh | undefined)[] =>
  new Array(world.capacity + 1).fill(undefined),
);

const DEFAULT_MATERIAL = new Material({ name: "default" });

const canDeform = (mesh: Mesh): boolean => Boolean(mesh.joints) || mesh.morphTargets.length > 0;

/** Everything that could be drawn, whatever the view. An item is rewritten only if it has changed. */
export class RenderableList {
  count = 0;
  readonly batches = new Batches();
  /** By item. */
  readonly batchOf: Batch[] = [];
  readonly visibility: Visibility;
  /** By item: its entity, or `NO_ENTITY` if it must be described in every frame. */
  private readonly settled: Uint32Array;

  constructor(private readonly world: World) {
    this.visibility = createVisibility(world.resource(TransformState));
    this.settled = new Uint32Array(world.capacity);
  }

  collect(entities: readonly Entity[]): void {
    const { world, visibility } = this;
    if (this.update(entities)) {
      // A matrix has been mirrored, or put back, and its mesh belongs in another batch.
      this.settled.fill(NO_ENTITY, 0, this.count);
      this.update(entities);
    }
    const { tint, glow } = world.store(MeshRenderer);
    const slots = slotCountOf(world);
    visibility.tints.set(tint.subarray(0, slots * 3));
    visibility.glows.set(glow.subarray(0, slots));
    noteSurfaces(world, this.batches.live);
  }

  /** The first entity that the batch draws. */
  entityIn(batch: Batch): Entity {
    return this.visibility.items[this.batchOf.indexOf(batch) * INSTANCE_WORDS + INSTANCE_ENTITY];
  }

  private update(entities: readonly Entity[]): boolean {
    const { batchOf, batches } = this;
    const { kernel, items, batchBoxes } = this.visibility;
    this.count = this.findItems(entities);
    while (batchOf.length > this.count) (batchOf.pop() as Batch).users--;
    if (batches.retireUnused()) {
      for (let item = 0; item < this.count; item++)
        items[item * INSTANCE_WORDS + ITEM_BATCH] = batchOf[item].index;
    }
    for (const { mesh, material, index } of batches.live) {
      material.noticeEdits();
      batchBoxes.set(mesh.box, index * BOX_FLOATS);
      batchBoxes[index * BOX_FLOATS + 7] = material.reach;
    }
    return kernel.place(this.count) !== 0;
  }

  private findItems(entities: readonly Entity[]): number {
    const { world, batchOf, settled } = this;
    const { mesh: meshes, material: materials } = world.store(MeshRenderer);
    const hidden = world.resource(HiddenFlags);
    const substitutes = world.resource(MeshSubstitutes);
    let count = 0;
    for (let index = 0; index < entities.length; index++) {
      const entity = entities[index];
      const mesh = substitutes[entity] ?? meshes[entity];
      if (mesh === null || hidden[entity] !== 0) continue;
      const material = materials[entity] ?? DEFAULT_MATERIAL;
      const batch = batchOf[count];
      if (settled[count] === entity && batch?.mesh === mesh && batch.material === material) {
        count++;
      } else if (!(mesh instanceof Mesh && material instanceof Material)) {
        checkFields(world, entity, MeshRenderer);
      } else if (mesh.indices.length > 0) {
        this.describe(count++, entity, mesh, material);
      }
    }
    return count;
  }

  private describe(item: number, entity: Entity, mesh: Mesh, material: Material): void {
    const { items, mirrored } = this.visibility;
    const at = item * INSTANCE_WORDS;
    let traits = canDeform(mesh) ? this.deform(entity, mesh, item) : 0;
    // Skinning matrices are in the model's space, so a skinned mesh ignores its own node's place.
    const placedBy = traits & SKINNED ? this.world.store(Deformed).rig[entity] : entity;
    if (mirrored[placedBy]) traits ^= MIRRORED;

    let batch = this.batchOf[item];
    if (batch?.mesh !== mesh || batch.material !== material || batch.traits !== traits) {
      if (batch) batch.users--;
      batch = this.batches.find(mesh, material, traits);
      batch.users++;
      this.batchOf[item] = batch;
    }
    items[at] = placedBy;
    items[at + ITEM_BATCH] = batch.index;
    items[at + ITEM_HAS_BOX] = traits & (SKINNED | MORPHED);
    items[at + INSTANCE_ENTITY] = entity;
    this.settled[item] = canDeform(mesh) ? NO_ENTITY : entity;
  }

  /** Points the item at its joints and morph weights, writes its own box, and returns traits. */
  private deform(entity: Entity, mesh: Mesh, item: number): number {
    const { world } = this;
    const { items, boxes } = this.visibility;
    const at = item * INSTANCE_WORDS;
    if (!world.has(entity, Deformed)) return 0;
    const deformed = world.store(Deformed);
    const { heap, instances, deformation } = world.resource(Poses);
    const rig: RigInstance | undefined = instances[deformed.rig[entity]];
    if (!rig || rig.deformationOffset < 0) return 0;

    let traits = 0;
    const firstMorph = deformed.firstMorph[entity];
    if (firstMorph >= 0 && mesh.morphTargets.length > 0) {
      items[at + 2] = rig.deformationOffset + rig.packed.morphOffset + firstMorph;
      morphedBox(
        mesh,
        heap.floats,
        rig.morphWeightsAt + firstMorph,
        boxes.subarray(item * BOX_FLOATS),
      );
      traits |= MORPHED;
    }
    const skinIndex = deformed.skin[entity];
    if (skinIndex >= 0 && mesh.joints) {
      const paletteOffset = rig.deformationOffset + rig.packed.skins[skinIndex].paletteOffset;
      items[at + 1] = paletteOffset / 4;
      const boxAt = rig.skinBoxesAt + skinIndex * BOX_FLOATS;
      for (let part = 0; part < BOX_FLOATS; part++)
        boxes[item * BOX_FLOATS + part] = heap.floats[boxAt + part];
      const firstJointAt = deformation / 4 + paletteOffset + mesh.joints[0] * AFFINE_FLOATS;
      traits |= SKINNED | (isMirroring(heap.floats, firstJointAt) ? MIRRORED : 0);
    }
    return traits;
  }
}

export const Renderables = defineResource("Renderables", (world) => new RenderableList(world));

export const collectRenderables = defineSystem({
  name: "collectRenderables",
  phase: "render",
  after: ["findHidden"],
  query: [MeshRenderer],
  run: (world, entities) => world.resource(Renderables).collect(entities),
});
