import { usePlugin } from "../../ecs/plugins.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";
import type { Batch } from "./batches.ts";

/** What the layers of this frame's materials switch on. */
export const SurfacesInUse = defineResource("SurfacesInUse", () => ({
  defines: {} as Record<string, boolean>,
}));

export function noteSurfaces(world: World, batches: readonly Batch[]): void {
  const inUse = world.resource(SurfacesInUse);
  const names = new Set<string>();
  for (const { material } of batches) {
    for (const { type } of material.values.surface) {
      if (type.code.lightingDefine) names.add(type.code.lightingDefine);
      usePlugin(world, type.code.plugin);
    }
  }
  // In one order, as programs are found by the text of their defines.
  inUse.defines = Object.fromEntries([...names].sort().map((name) => [name, true]));
}
