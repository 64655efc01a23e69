import type { App, AppOptions } from "../../app/app.ts";
import type { Plugin } from "../../app/plugin.ts";
import { Assets } from "../../assets/asset-cache.ts";
import { messageOf } from "../../ecs/messages.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import { DeviceSources } from "../../render/device-keeper.ts";
import { Renderer } from "../../render/renderer.ts";
import { createPlatformApp } from "../create-app.ts";
import { defaultPlugins } from "../plugins/default-plugins.ts";
import { browserDevices } from "./browser-devices.ts";
import { browserFiles } from "./browser-files.ts";
import { browserSaves } from "./browser-saves.ts";
import { findCanvas } from "./canvas-surface.ts";
import { GameLoop, gameLoops } from "./game-loop.ts";
import { showLoadingScreen } from "./loading-screen.ts";
import { showNotice } from "./notice.ts";

export interface BrowserOptions extends AppOptions {
  /** Where the `public` folder's files are, relative to the page. Default: beside it. */
  assets?: string;
  /** Keeps the game's saves apart from others on the same site. Default: the page's folder. */
  name?: string;
}

/** What `start` takes. All of it is optional. */
export interface StartOptions extends BrowserOptions {
  /** Default: the page's first canvas, or a new one that fills the window. */
  canvas?: HTMLCanvasElement;
  /** Caps the device pixels per CSS pixel. Default 2. */
  maxPixelRatio?: number;
  /** Covers the canvas while the first files load. Default true. */
  loadingScreen?: boolean;
}

const START_OPTIONS: (keyof StartOptions)[] = [
  "canvas",
  "assets",
  "name",
  "loadingScreen",
  "maxPixelRatio",
  "capacity",
  "fixedStep",
  "maxStepsPerFrame",
  "seed",
  "plugins",
];

/** An app for the browser with no canvas and no loop, for driving frames yourself. */
export function createApp(options: BrowserOptions = {}): App {
  const files = browserFiles(options.assets ?? ".");
  const saves = browserSaves(options.name ?? location.pathname.replace(/[^/]*$/, ""));
  const plugins = options.plugins ?? defaultPlugins;
  const app = createPlatformApp({ files, saves }, { ...options, plugins });
  app.extend(DeviceSources, browserDevices);
  return app;
}

/**
 * Runs a game in the page, once the files that it asks for at the outset have loaded. Errors are
 * shown over the page. `app.dispose()` stops it.
 */
export async function start(game: Plugin, options: StartOptions = {}): Promise<App> {
  warnOfUnknown("start", options, START_OPTIONS);
  let app: App | undefined;
  let endLoading: (() => void) | undefined;
  try {
    browserDevices.askEarly();
    app = createApp(options);
    const { world } = app;
    const { report } = world.log;
    world.log.report = (level, message) => {
      report(level, message);
      if (level === "error") showNotice(message);
    };
    const loop = new GameLoop(app);
    gameLoops.onCreate?.(loop);
    const canvas = options.canvas ?? findCanvas();
    if (options.loadingScreen ?? true)
      endLoading = showLoadingScreen(canvas, world.resource(Assets));

    const setUp = async (running: App): Promise<void> => {
      await running.use(game);
      // A file that failed is reported, and the game goes on without it.
      await running.ready().catch((error) => world.log.error(messageOf(error)));
    };
    await Promise.all([world.resource(Renderer).connect(), setUp(app)]);
    loop.run(canvas, options.maxPixelRatio ?? 2);
    return app;
  } catch (error) {
    app?.dispose();
    showNotice(messageOf(error));
    throw error;
  } finally {
    endLoading?.();
  }
}
