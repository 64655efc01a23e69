import { defineBuiltInPlugin } from "../app/plugin.ts";
import { defineSystem } from "../ecs/system.ts";
import { AssetInternals } from "./asset-cache.ts";

// Waiting for the next frame means that destroying and respawning a model does not reload it.
const evictUnusedAssets = defineSystem({
  name: "evictUnusedAssets",
  phase: "input",
  run: (world) => world.resource(AssetInternals).evictUnused(),
});

/** The cache of loaded files. */
export const assetsPlugin = defineBuiltInPlugin("assets", (app) => {
  app.addSystem(evictUnusedAssets);
  app.onDispose(() => app.world.resource(AssetInternals).clear());
});
