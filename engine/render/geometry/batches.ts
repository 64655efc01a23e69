import type { Material } from "../../assets/material.ts";
import type { Mesh } from "../../assets/mesh.ts";

/** What sets an instance apart from others of the same mesh and material. */
export const MIRRORED = 1;
export const SKINNED = 2;
export const MORPHED = 4;

/** Instances that one draw call can serve. */
export interface Batch {
  readonly mesh: Mesh;
  readonly material: Material;
  readonly traits: number;
  /** How many entities use it, on screen or not. */
  users: number;
  /** Its place in `Batches.live`, or −1 once it has been retired. */
  index: number;
}

/** The batches in use, with those of one material together so that it is bound once. */
export class Batches {
  live: Batch[] = [];
  private readonly byMaterial = new Map<Material, Map<Mesh, Batch[]>>();
  private hasNew = false;

  find(mesh: Mesh, material: Material, traits: number): Batch {
    const byMesh = this.byMaterial.get(material) ?? new Map<Mesh, Batch[]>();
    this.byMaterial.set(material, byMesh);
    const byTraits = byMesh.get(mesh) ?? [];
    byMesh.set(mesh, byTraits);
    if (!byTraits[traits]) {
      byTraits[traits] = { mesh, material, traits, users: 0, index: 0 };
      this.hasNew = true;
    }
    return byTraits[traits];
  }

  /** Retires unused batches, which lets go of their meshes and materials. True if `live` changed. */
  retireUnused(): boolean {
    if (!this.hasNew && this.live.every((batch) => batch.users > 0)) return false;
    this.hasNew = false;
    this.live = [];
    for (const [material, byMesh] of this.byMaterial) {
      for (const [mesh, byTraits] of byMesh) {
        for (const batch of byTraits.filter(Boolean)) {
          batch.index = batch.users > 0 ? this.live.push(batch) - 1 : -1;
          if (batch.users === 0) delete byTraits[batch.traits];
        }
        if (!byTraits.some(Boolean)) byMesh.delete(mesh);
      }
      if (byMesh.size === 0) this.byMaterial.delete(material);
    }
    return true;
  }
}
