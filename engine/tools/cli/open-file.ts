import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Animator } from "../../animation/animator.ts";
import type { Plugin } from "../../app/plugin.ts";
import { Assets } from "../../assets/asset-cache.ts";
import type { Clip } from "../../assets/clip.ts";
import type { ModelAsset } from "../../assets/model-asset.ts";
import type { Entity } from "../../ecs/entity.ts";
import { errorIn } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { loadScene } from "../../scene/files/scenes.ts";
import { Model } from "../../scene/model.ts";
import { EntityFault } from "../../transform/faults.ts";
import { createTestGame, type TestGame } from "../testing/test-game.ts";
import type { Arguments, Option } from "./command.ts";

/** Memory is only reserved, so room for any real file costs little. */
const CAPACITY = 2 ** 18;

export const POSE_OPTIONS: Record<string, Option> = {
  clip: { value: "NAME", help: "The clip to pose a model with, by name or by number from 0." },
  time: {
    value: "S",
    help: "Seconds into the clip, or into the game. Alone, it picks the first clip.",
  },
};

export function isModule(file: string): boolean {
  return /\.[cm]?[jt]sx?$/i.test(file);
}

export const isScene = (file: string): boolean => /\.jsonc?$/i.test(file);

/** A game goes on past an entity's bad value. A command stops, as its result would be wrong. */
function warnOnStderr(game: TestGame): void {
  game.world.log.report = (level, message, cause) => {
    if (cause instanceof EntityFault) throw cause;
    process.stderr.write(`${level}: ${message}\n`);
  };
}

/** Its assets are paths from the working folder. */
export async function openEmptyGame(): Promise<TestGame> {
  const game = await createTestGame(undefined, { assets: ".", capacity: CAPACITY });
  warnOnStderr(game);
  return game;
}

/** By name, or by number from 0. */
export function findClip({ armature, clips, src }: ModelAsset, wanted: string): Clip {
  if (!armature) throw new Error(`${src} has no clips: it is not animated.`);
  const numbered = /^\d+$/.test(wanted) ? clips[Number(wanted)] : undefined;
  return clips.find((clip) => clip.name === wanted) ?? numbered ?? armature.clip(wanted);
}

export interface OpenModel {
  readonly game: TestGame;
  readonly entity: Entity;
  readonly model: ModelAsset;
}

/** A world with the model alone in it: at rest, or posed as `--clip` and `--time` ask. */
export async function openModel(file: string, args: Arguments): Promise<OpenModel> {
  const time = args.seconds("time");
  const game = await openEmptyGame();
  const model = await game.world.resource(Assets).loadModel(file);
  const entity = game.world.spawn(Model({ src: file }));

  const wanted = args.text("clip");
  if (wanted === undefined && (time === undefined || model.clips.length === 0)) {
    return { game, entity, model };
  }
  const clip = findClip(model, wanted ?? "0");
  game.world.add(entity, Animator({ clip: clip.name, time }));
  return { game, entity, model };
}

/** The nearest `public` folder at or above the module, within its package; else its own folder. */
export function assetFolderOf(module: string): string {
  for (let folder = dirname(module); ; folder = dirname(folder)) {
    if (existsSync(join(folder, "public"))) return join(folder, "public");
    const isTop = existsSync(join(folder, "package.json")) || folder === dirname(folder);
    if (isTop) return dirname(module);
  }
}

function usesOtherEngine(path: string): boolean {
  try {
    return Bun.resolveSync("minamo", dirname(path)) !== join(import.meta.dir, "../../index.ts");
  } catch {
    return false;
  }
}

async function importPlugin(path: string): Promise<Plugin> {
  const plugin: Plugin | undefined = (await import(pathToFileURL(path).href)).default;
  if (typeof plugin === "function" && usesOtherEngine(path)) {
    throw new Error("it imports another copy of Minamo. Run bunx minamo in its own folder.");
  }
  if (typeof plugin === "function") return plugin;
  throw new Error("it exports no game. End it with: export default definePlugin((app) => …)");
}

/** The game's own components are unknown here, and do nothing. */
function scenePlugin(path: string): Plugin {
  return async (app) => {
    await loadScene(app.world, relative(assetFolderOf(path), path));
  };
}

/**
 * Sets up a scene file, or the plugin that a module exports by default, and runs it for `--time`.
 * `prepare` is given the world while that is still empty.
 */
export async function openGame(
  file: string,
  args: Arguments,
  prepare?: (world: World) => void,
): Promise<TestGame> {
  const misplaced = ["clip", "skeleton", "weights"].find((name) => args.text(name) !== undefined);
  if (misplaced) throw new Error(`--${misplaced} is only for models.`);
  const time = args.seconds("time") ?? 0;
  const path = resolve(file);
  try {
    if (!existsSync(path)) throw new Error("the file was not found");
    const plugin = isScene(path) ? scenePlugin(path) : await importPlugin(path);
    const game = await createTestGame(undefined, {
      assets: assetFolderOf(path),
      capacity: CAPACITY,
    });
    warnOnStderr(game);
    prepare?.(game.world);
    await game.app.use(plugin);
    // Files that systems ask for arrive before the next step, so a render is repeatable.
    const { fixedStep } = game.world.time;
    for (let left = time; left > 0; left -= fixedStep) {
      await game.app.ready();
      game.run(Math.min(left, fixedStep));
    }
    await game.app.ready();
    return game;
  } catch (error) {
    // A scene's own errors name it already.
    if (isScene(path) && existsSync(path)) throw error;
    const first = error instanceof AggregateError ? error.errors[0] : error;
    const line = (first as BuildMessage).position?.line;
    throw errorIn(line ? `${(first as BuildMessage).position?.file}:${line}` : file, first);
  }
}
