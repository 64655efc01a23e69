import { Deformed, Poses } from "../../animation/rig.ts";
import type { RigInstance } from "../../animation/rig-instance.ts";
import { Material } from "../../assets/material.ts";
import type { Mesh } from "../../assets/mesh.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS, isMirroring } from "../../math/affine.ts";
import { BOX_FLOATS, transformBox } from "../../math/bounds.ts";
import { nextPowerOfTwo } from "../../math/scalar.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { HiddenFlags } from "../hidden.ts";
import { type Batch, Batches, MIRRORED, MORPHED, SKINNED } from "./batches.ts";
import { MeshRenderer } from "./mesh-renderer.ts";
import { morphedBox } from "./morph-bounds.ts";
import { noteSurfaces } from "./surfaces-in-use.ts";

/** Words in the `Instance` struct of geometry/mesh-vertex.wgsl. */
export const INSTANCE_WORDS = 8;
export const INSTANCE_ENTITY = 7;

/** By entity: a mesh that a feature wants drawn in place of the entity's own. */
export const MeshSubstitutes = defineResource("MeshSubstitutes", (world): (Mesh | undefined)[] =>
  new Array(world.capacity + 1).fill(undefined),
);

const DEFAULT_MATERIAL = new Material({ name: "default" });

/** Everything that could be drawn this frame, whatever the view. Arrays are indexed alike. */
export class RenderableList {
  count = 0;
  readonly batches = new Batches();
  readonly batchOf: Batch[] = [];
  /** Packed world-space boxes that follow each mesh's pose. */
  boxes = new Float32Array();
  instanceWords = new Uint32Array();
  private instanceFloats = new Float32Array();
  private readonly localBox = new Float32Array(BOX_FLOATS);

  constructor(private readonly world: World) {}

  collect(entities: readonly Entity[]): void {
    const { world, batchOf, localBox } = this;
    const { mesh: meshes, material: materials, tint, glow } = world.store(MeshRenderer);
    const { matrices } = world.resource(TransformState);
    const hidden = world.resource(HiddenFlags);
    const substitutes = world.resource(MeshSubstitutes);
    const rigs = world.store(Deformed).rig;
    this.reserve(entities.length);
    const { boxes, instanceWords, instanceFloats } = this;
    this.batches.beginFrame();

    let count = 0;
    for (const entity of entities) {
      const mesh = substitutes[entity] ?? meshes[entity];
      if (!mesh || hidden[entity] || mesh.indices.length === 0) continue;
      const at = count * INSTANCE_WORDS;
      let traits = mesh.joints || mesh.morphTargets.length > 0 ? this.deform(entity, mesh, at) : 0;
      const box = traits & (SKINNED | MORPHED) ? localBox : mesh.box;
      // Skinning matrices are in the model's space, so a skinned mesh ignores its own node's place.
      const placedBy = traits & SKINNED ? rigs[entity] : entity;
      const matrixAt = placedBy * AFFINE_FLOATS;
      if (isMirroring(matrices, matrixAt)) traits ^= MIRRORED;
      transformBox(box, 0, matrices, matrixAt, boxes, count * BOX_FLOATS);

      instanceWords[at] = placedBy;
      instanceWords[at + INSTANCE_ENTITY] = entity;
      instanceFloats[at + 3] = glow[entity];
      instanceFloats[at + 4] = tint[entity * 3];
      instanceFloats[at + 5] = tint[entity * 3 + 1];
      instanceFloats[at + 6] = tint[entity * 3 + 2];

      // The list is much the same from frame to frame, so last frame's batch usually fits.
      const material = materials[entity] ?? DEFAULT_MATERIAL;
      const { reach } = material;
      for (let axis = 4; reach > 0 && axis < 7; axis++) boxes[count * BOX_FLOATS + axis] += reach;
      let batch = batchOf[count];
      if (batch?.mesh !== mesh || batch.material !== material || batch.traits !== traits) {
        batch = this.batches.find(mesh, material, traits);
        batchOf[count] = batch;
      }
      batch.users++;
      count++;
    }
    this.count = count;
    batchOf.length = count;
    this.batches.endFrame();
    noteSurfaces(world, this.batches.live);
  }

  private reserve(count: number): void {
    if (count * INSTANCE_WORDS <= this.instanceWords.length) return;
    const capacity = nextPowerOfTwo(count);
    this.boxes = new Float32Array(capacity * BOX_FLOATS);
    this.instanceWords = new Uint32Array(capacity * INSTANCE_WORDS);
    this.instanceFloats = new Float32Array(this.instanceWords.buffer);
  }

  /** Points the instance at its joints and morph weights, fills `localBox`, and returns traits. */
  private deform(entity: Entity, mesh: Mesh, at: number): number {
    const { world, localBox, instanceWords } = this;
    if (!world.has(entity, Deformed)) return 0;
    const deformed = world.store(Deformed);
    const { heap, instances, deformation } = world.resource(Poses);
    const rig: RigInstance | undefined = instances[deformed.rig[entity]];
    if (!rig || rig.deformationOffset < 0) return 0;

    let traits = 0;
    const firstMorph = deformed.firstMorph[entity];
    if (firstMorph >= 0 && mesh.morphTargets.length > 0) {
      instanceWords[at + 2] = rig.deformationOffset + rig.packed.morphOffset + firstMorph;
      morphedBox(mesh, heap.floats, rig.morphWeightsAt + firstMorph, localBox);
      traits |= MORPHED;
    }
    const skinIndex = deformed.skin[entity];
    if (skinIndex >= 0 && mesh.joints) {
      const paletteOffset = rig.deformationOffset + rig.packed.skins[skinIndex].paletteOffset;
      instanceWords[at + 1] = paletteOffset / 4;
      const boxAt = rig.skinBoxesAt + skinIndex * BOX_FLOATS;
      for (let part = 0; part < BOX_FLOATS; part++) localBox[part] = heap.floats[boxAt + part];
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
