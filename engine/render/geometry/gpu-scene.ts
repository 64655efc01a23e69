import { Poses } from "../../animation/rig.ts";
import type { Material } from "../../assets/material.ts";
import type { Mesh } from "../../assets/mesh.ts";
import { slotCountOf } from "../../ecs/inspection.ts";
import type { World } from "../../ecs/world.ts";
import { AFFINE_FLOATS } from "../../math/affine.ts";
import { TransformState } from "../../transform/transform-state.ts";
import type { AgingCache } from "../gpu/aging-cache.ts";
import type { Gpu } from "../gpu/gpu.ts";
import { GpuMaterial } from "./gpu-material.ts";
import { GpuMesh } from "./gpu-mesh.ts";
import { Renderables } from "./renderables.ts";

/** The GPU's copy of what every view draws from. */
export class GpuScene {
  matrices: GPUBuffer | undefined;
  deformation: GPUBuffer | undefined;
  /** Indexed like the live batches. */
  readonly meshes: GpuMesh[] = [];
  readonly materials: GpuMaterial[] = [];
  private readonly meshCache: AgingCache<Mesh, GpuMesh>;
  private readonly materialCache: AgingCache<Material, GpuMaterial>;

  constructor(private readonly gpu: Gpu) {
    this.meshCache = gpu.createCache((mesh) => mesh.destroy());
    this.materialCache = gpu.createCache((material) => material.destroy());
  }

  meshOf(mesh: Mesh): GpuMesh {
    return this.meshCache.find(mesh) ?? this.meshCache.add(mesh, new GpuMesh(this.gpu, mesh));
  }

  upload(world: World): void {
    const { gpu, materialCache } = this;
    const batches = world.resource(Renderables).batches.live;
    for (const { mesh, material, index } of batches) {
      this.meshes[index] = this.meshOf(mesh);
      this.materials[index] =
        materialCache.find(material) ?? materialCache.add(material, new GpuMaterial(gpu));
      // The batches of one material lie together.
      if (batches[index - 1]?.material !== material) this.materials[index].update(material);
    }
    this.meshes.length = batches.length;
    this.materials.length = batches.length;
    this.uploadMatrices(world);

    const { heap, deformation, deformationFloats } = world.resource(Poses);
    this.deformation = gpu.fitBuffer(this.deformation, "Joint matrices", deformationFloats * 4);
    const start = deformation / 4;
    gpu.write(this.deformation, heap.floats.subarray(start, start + deformationFloats));
  }

  private uploadMatrices(world: World): void {
    const transforms = world.resource(TransformState);
    const slotsInUse = slotCountOf(world);
    const previous = this.matrices;
    this.matrices = this.gpu.fitBuffer(previous, "World matrices", slotsInUse * AFFINE_FLOATS * 4);
    const isNew = this.matrices !== previous;
    const start = (isNew ? 0 : transforms.firstChanged) * AFFINE_FLOATS;
    const end = (isNew ? slotsInUse : transforms.lastChanged + 1) * AFFINE_FLOATS;
    if (start < end)
      this.gpu.write(this.matrices, transforms.matrices.subarray(start, end), start * 4);
    transforms.firstChanged = Infinity;
    transforms.lastChanged = 0;
  }
}

export const gpuScene = (gpu: Gpu): GpuScene => new GpuScene(gpu);
