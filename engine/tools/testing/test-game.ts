import { resolve } from "node:path";
import type { App } from "../../app/app.ts";
import type { Plugin } from "../../app/plugin.ts";
import { describe } from "../../ecs/messages.ts";
import { warnOfUnknown } from "../../ecs/unknown-options.ts";
import type { World } from "../../ecs/world.ts";
import { Input, type InputState } from "../../input/input.ts";
import { headlessGpuPlugin } from "../../platform/headless/gpu-plugin.ts";
import {
  createHeadlessApp,
  HEADLESS_OPTIONS,
  type HeadlessOptions,
} from "../../platform/headless/headless-app.ts";
import { defaultPlugins } from "../../platform/plugins/default-plugins.ts";
import { Renderer, type Size } from "../../render/renderer.ts";
import { convertOnDemand } from "../convert/stand-ins.ts";
import { Frame } from "./frame.ts";
import { watchFaults } from "./unseen-faults.ts";

/** What `createTestGame` takes. All of it is optional. */
export interface TestGameOptions extends HeadlessOptions {
  /** The test expects messages: they stay in `world.log`, off the console, and fail nothing. */
  quiet?: boolean;
}

const OPTIONS = [...HEADLESS_OPTIONS, "quiet"];

/** A game under Bun, stepped by hand. It needs a GPU only to `capture`. */
export class TestGame {
  readonly world: World;
  /** Call `press` and `release` on it to play. */
  readonly input: InputState;
  private readonly unseenFaults: string[];

  constructor(readonly app: App) {
    this.world = app.world;
    this.input = app.world.resource(Input);
    this.unseenFaults = watchFaults(app.world.log);
  }

  /** Runs `count` frames of one fixed step each. */
  step(count = 1): void {
    for (let frame = 0; frame < count; frame++) this.app.update(this.world.time.fixedStep);
  }

  /** Runs exactly `seconds`, ending with a short frame if that is no whole number of steps. */
  run(seconds: number): void {
    if (!(Number.isFinite(seconds) && seconds >= 0)) {
      throw new Error(`Cannot run for ${describe(seconds)} seconds.`);
    }
    const { fixedStep } = this.world.time;
    const steps = Math.floor(seconds / fixedStep + 1e-6);
    this.step(steps);
    const rest = seconds - steps * fixedStep;
    if (rest > fixedStep * 1e-6) this.app.update(rest);
  }

  /** Waits for any files that are loading, then draws the game as it stands. No time passes. */
  async capture(size: Partial<Size> = {}): Promise<Frame> {
    if (typeof size !== "object") this.world.log.warn("capture takes { width, height }.");
    const { width = 160, height = 90 } = size;
    await this.app.ready();
    this.app.update(0);
    return new Frame(await this.world.resource(Renderer).capture({ width, height }));
  }

  /** Throws if an entity had a bad value, and the test has not read `world.log.errors` since. */
  dispose(): void {
    this.app.dispose();
    if (this.unseenFaults.length > 0) throw new Error(this.unseenFaults.splice(0).join("\n"));
  }

  [Symbol.dispose](): void {
    this.dispose();
  }
}

/** Sets a game up and waits for its files. With no plugin, the world is empty. */
export async function createTestGame(
  game?: Plugin,
  options: TestGameOptions = {},
): Promise<TestGame> {
  warnOfUnknown("createTestGame", options, OPTIONS);
  const known = Object.entries(options).filter(
    ([name]) => name !== "quiet" && OPTIONS.includes(name),
  );
  const plugins = options.plugins ?? defaultPlugins;
  const app = createHeadlessApp({ ...Object.fromEntries(known), plugins });
  app.use(headlessGpuPlugin);
  convertOnDemand(app.world, resolve(options.assets ?? "public"));
  const testGame = new TestGame(app);
  if (options.quiet) app.world.log.report = () => {};
  try {
    if (game) await app.use(game);
    await app.ready();
  } catch (error) {
    app.dispose();
    throw error;
  }
  return testGame;
}
