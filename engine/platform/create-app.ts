import { animationPlugin } from "../animation/plugin.ts";
import { App, type AppOptions } from "../app/app.ts";
import { useFeatures } from "../app/features.ts";
import { AssetInternals } from "../assets/asset-cache.ts";
import type { AssetSource } from "../assets/asset-source.ts";
import { assetsPlugin } from "../assets/plugin.ts";
import { internals } from "../ecs/world.ts";
import { inputPlugin } from "../input/plugin.ts";
import type { DeviceSource } from "../render/device-keeper.ts";
import { renderPlugin } from "../render/plugin.ts";
import { Renderer } from "../render/renderer.ts";
import { scenePlugin } from "../scene/plugin.ts";
import { type SaveStore, Saves } from "../scene/saves/save-store.ts";
import { transformPlugin } from "../transform/plugin.ts";

const STANDARD_PLUGINS = [
  transformPlugin,
  inputPlugin,
  assetsPlugin,
  animationPlugin,
  renderPlugin,
  scenePlugin,
];

export interface Platform {
  readonly files: AssetSource;
  readonly devices: DeviceSource;
  readonly saves: SaveStore;
}

/** An app with the engine's own plugins. It asks for no GPU until something is drawn. */
export function createPlatformApp({ files, devices, saves }: Platform, options: AppOptions): App {
  const app = new App(options);
  for (const plugin of STANDARD_PLUGINS) app.use(plugin);
  useFeatures(app);
  app.world.resource(AssetInternals).source = files;
  app.world.resource(Renderer)[internals].devices.source = devices;
  app.world.resource(Saves).store = saves;
  return app;
}
