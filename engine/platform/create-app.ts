import { App, type AppOptions } from "../app/app.ts";
import { defineBuiltInPlugin } from "../app/plugin.ts";
import { type AssetSource, AssetSources } from "../assets/asset-source.ts";
import { type SaveStore, Saves } from "../scene/saves/save-store.ts";

export interface Platform {
  readonly files: AssetSource;
  readonly saves: SaveStore;
}

/** An app that can reach a platform's files and saves before any of its `plugins` is set up. */
export function createPlatformApp({ files, saves }: Platform, options: AppOptions): App {
  const { plugins = [] } = options;
  if (!Array.isArray(plugins) || !plugins.every((plugin) => typeof plugin === "function")) {
    throw new Error('The "plugins" option must list plugins: [...simulationPlugins, myPlugin].');
  }
  const platformPlugin = defineBuiltInPlugin("platform", (app) => {
    app.extend(AssetSources, files);
    app.world.resource(Saves).store = saves;
  });
  return new App({ ...options, plugins: [platformPlugin, ...plugins] });
}
