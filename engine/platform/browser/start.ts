import type { App, AppOptions, Plugin } from "../../app/app.ts";
import { messageOf } from "../../ecs/messages.ts";
import { internals } from "../../ecs/world.ts";
import { Input } from "../../input/input.ts";
import { Renderer } from "../../render/renderer.ts";
import { createPlatformApp } from "../create-app.ts";
import { browserDevices } from "./browser-devices.ts";
import { browserFiles } from "./browser-files.ts";
import { forwardInput } from "./browser-input.ts";
import { CanvasSurface, findCanvas } from "./canvas-surface.ts";
import { showNotice } from "./notice.ts";

export interface BrowserOptions extends AppOptions {
  /** Where the `public` folder's files are, relative to the page. Default: beside it. */
  assets?: string;
}

export interface StartOptions extends BrowserOptions {
  /** Default: the page's first canvas, or a new one that fills the window. */
  canvas?: HTMLCanvasElement;
  /** Caps the device pixels per CSS pixel. Default 2. */
  maxPixelRatio?: number;
}

/** An app for the browser with no canvas and no loop, for driving frames yourself. */
export function createApp(options: BrowserOptions = {}): App {
  const files = browserFiles(options.assets ?? ".");
  return createPlatformApp({ files, devices: browserDevices }, options);
}

function runLoop(app: App, surface: CanvasSurface, signal: AbortSignal): void {
  const renderer = app.world.resource(Renderer);
  let previous: number | undefined;
  const frame = (now: number): void => {
    if (signal.aborted) return;
    try {
      app.update(Math.max(0, now - (previous ?? now)) / 1000);
      const target = renderer.device && surface.acquire(renderer.device);
      if (target) renderer.draw(target);
    } catch (error) {
      showNotice(`The game has stopped.\n${messageOf(error)}`);
      throw error;
    }
    previous = now;
    requestAnimationFrame(frame);
  };
  requestAnimationFrame(frame);
}

/**
 * Runs a game in the page, once the files that it asks for at the outset have loaded. Errors are
 * shown over the page. `app.dispose()` stops it.
 */
export async function start(game: Plugin, options: StartOptions = {}): Promise<App> {
  let app: App | undefined;
  try {
    app = createApp(options);
    const { world } = app;
    const stop = new AbortController();
    app.onDispose(() => stop.abort());
    const { report } = world.log;
    world.log.report = (level, message) => {
      report(level, message);
      if (level === "error") showNotice(message);
    };

    const setUp = async (running: App): Promise<void> => {
      await running.use(game);
      // A file that failed is reported, and the game goes on without it.
      await running.ready().catch((error) => world.log.error(messageOf(error)));
    };
    await Promise.all([world.resource(Renderer)[internals].devices.connect(), setUp(app)]);

    const canvas = options.canvas ?? findCanvas();
    forwardInput(world.resource(Input), canvas, stop.signal);
    runLoop(app, new CanvasSurface(canvas, options.maxPixelRatio ?? 2), stop.signal);
    return app;
  } catch (error) {
    app?.dispose();
    showNotice(messageOf(error));
    throw error;
  }
}
