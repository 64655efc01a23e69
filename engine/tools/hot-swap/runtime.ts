// Runs in the page under `minamo dev`, before the game. Each of the game's modules reports to it.

import { definitions } from "../../ecs/definitions.ts";
import { messageOf } from "../../ecs/messages.ts";
import { type GameLoop, gameLoops } from "../../platform/browser/game-loop.ts";
import { showNotice } from "../../platform/browser/notice.ts";
import { framesOf } from "../../script/faults.ts";
import { joinHost } from "./hosted.ts";
import { Redefinitions } from "./redefine.ts";
import { Rehearsals } from "./rehearsal.ts";
import { NeedsReload } from "./set-up.ts";

type Exports = Record<string, unknown>;

/** What the server builds for a change: the modules that must run again, by path. */
export type SwapModule = { default: Record<string, () => Promise<unknown>> };

const redefinitions = new Redefinitions();
const games = new Map<GameLoop, Rehearsals>();

/** The message, with the place in the game's own source at which the error was thrown. */
async function withSourceLine(message: string, cause: unknown): Promise<string> {
  const frames = framesOf(cause);
  if (frames.length === 0) return message;
  const query = new URLSearchParams(frames.map((frame) => ["frame", frame]));
  const place = await fetch(`.minamo/source?${query}`).then(
    (response) => response.text(),
    () => "",
  );
  if (!place) return message;
  return message.includes(frames[0])
    ? message.replace(frames[0], place)
    : `${message}\nat ${place}`;
}

definitions.intercept = redefinitions.intercept;
gameLoops.onCreate = (loop) => {
  const { app } = loop;
  games.set(loop, new Rehearsals(app));
  app.onDispose(() => games.delete(loop));
  joinHost(loop);
  const { report } = app.world.log;
  app.world.log.report = (level, message, cause) => {
    if (cause) withSourceLine(message, cause).then((placed) => report(level, placed));
    else report(level, message);
  };
};

export class HotSwap {
  /** The exports of the game's modules, and of the packages that they import. */
  readonly modules = new Map<string, Exports>();
  private successors = new Map<unknown, unknown>();

  enter(path: string): void {
    redefinitions.module = path;
  }

  leave(path: string, exports: Exports, packages: Record<string, Exports>): void {
    redefinitions.module = undefined;
    for (const [name, old] of Object.entries(this.modules.get(path) ?? {})) {
      if (exports[name] !== old) this.successors.set(old, exports[name]);
    }
    this.modules.set(path, exports);
    for (const [name, each] of Object.entries(packages)) this.modules.set(name, each);
  }

  require(path: string): Exports {
    const exports = this.modules.get(path);
    if (!exports) throw new NeedsReload(`${path} is newly imported`);
    return { __esModule: true, ...exports };
  }

  /** Runs the new modules at `url`. "failed" leaves the last good version running. */
  async swap(url: string): Promise<"swapped" | "failed" | "reload"> {
    if (games.size === 0) return "reload";
    const modules = new Map(this.modules);
    const halted = [...games.keys()].filter(({ isHalted }) => isHalted);
    const loaders = ((await import(url)) as SwapModule).default;
    this.successors = new Map();
    redefinitions.begin();
    for (const loop of games.keys()) loop.isHalted = true;
    let hasRun = false;
    try {
      for (const [path, load] of Object.entries(loaders)) {
        if (modules.has(path)) await load();
      }
      hasRun = true;
      for (const [loop, rehearsals] of games) {
        const { world } = loop.app;
        redefinitions.applyTo(world);
        await rehearsals.swap(new Map([...redefinitions.servingPlugins, ...this.successors]));
        world.log.errors.length = 0;
        loop.isHalted = false;
      }
      return "swapped";
    } catch (error) {
      // A rehearsal may trip over an entity that has died since. A true fault shows after the reload.
      if (hasRun || error instanceof NeedsReload) {
        console.info(`Minamo cannot keep the world, and reloads: ${messageOf(error)}`);
        return "reload";
      }
      redefinitions.rollBack();
      for (const [path, exports] of modules) this.modules.set(path, exports);
      for (const loop of games.keys()) loop.isHalted = halted.includes(loop);
      showNotice(await withSourceLine(messageOf(error), error));
      return "failed";
    }
  }
}

Object.assign(globalThis, { minamoHotSwap: new HotSwap() });
