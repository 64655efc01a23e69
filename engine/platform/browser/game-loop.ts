import type { App } from "../../app/app.ts";
import { defineExtension } from "../../ecs/extension.ts";
import { messageOf } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { Input } from "../../input/input.ts";
import { Renderer } from "../../render/renderer.ts";
import { forwardInput } from "./browser-input.ts";
import { CanvasSurface } from "./canvas-surface.ts";

/** Makes something in the page that is brought up to date after each frame, until `signal` aborts. */
export type PageView = (
  world: World,
  canvas: HTMLElement,
  signal: AbortSignal,
) => { update(): void };

/** What the page shows of a game besides its picture, as the HUD does. */
export const PageViews = defineExtension<PageView>("PageViews");

/** Runs a frame of the app for each of the page's. */
export class GameLoop {
  /** Set by an error in a system or a pass, and by a hot swap while it works. */
  isHalted = false;
  /** No time passes, but the game is still drawn. */
  isPaused = false;
  /** Called once the game has been set up. */
  onRun: (() => void) | undefined;

  constructor(readonly app: App) {}

  run(canvas: HTMLCanvasElement, maxPixelRatio: number): void {
    const { app } = this;
    const { world } = app;
    const stop = new AbortController();
    app.onDispose(() => stop.abort());
    const surface = new CanvasSurface(canvas, maxPixelRatio);
    const pollInput = forwardInput(world.resource(Input), canvas, stop.signal);
    const views = new Map<PageView, { update(): void }>();
    const renderer = world.resource(Renderer);

    let previous: number | undefined;
    const frame = (now: number): void => {
      if (stop.signal.aborted) return;
      requestAnimationFrame(frame);
      const seconds = Math.max(0, now - (previous ?? now)) / 1000;
      previous = now;
      if (this.isHalted) return;
      try {
        pollInput();
        if (!this.isPaused) app.update(seconds);
        const target = renderer.device && surface.acquire(renderer.device);
        if (target) renderer.draw(target);
        for (const create of world.extensions(PageViews)) {
          if (!views.has(create)) views.set(create, create(world, canvas, stop.signal));
          views.get(create)?.update();
        }
      } catch (error) {
        this.isHalted = true;
        world.log.error(`The game has stopped.\n${messageOf(error)}`, error);
        throw error;
      }
    };
    // The first frame has shaders to compile, so it does not wait for the page's next.
    setTimeout(() => frame(performance.now()));
    this.onRun?.();
  }
}

/** Hot swap sets `onCreate`, to learn of each game before its plugin runs. */
export const gameLoops: { onCreate?(loop: GameLoop): void } = {};
