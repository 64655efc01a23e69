// A game in the editor's frame: it plays the scene as edited, and can be paused.
import { GameClock } from "../../app/clock.ts";
import { Assets } from "../../assets/asset-cache.ts";
import { messageOf } from "../../ecs/messages.ts";
import { type GameHost, Insight } from "../../editing/presentation/insight.ts";
import type { GameLoop } from "../../platform/browser/game-loop.ts";
import { loadScene, SceneStaging } from "../../scene/files/scenes.ts";
import { memoryStore, Saves } from "../../scene/saves/save-store.ts";

function findHost(): GameHost | undefined {
  try {
    return window.parent === window ? undefined : Reflect.get(window.parent, "minamoHost");
  } catch {
    // The page is framed by another origin's.
    return undefined;
  }
}

export function joinHost(loop: GameLoop): void {
  const host = findHost();
  if (!host) return;
  const { app } = loop;
  const { world } = app;
  const { path, text } = host.scene;
  world.resource(Assets).provide(path, new Blob([text]));
  // Trying a level out must not touch the player's saves, or resume from them.
  world.resource(Saves).store = memoryStore();

  loop.onRun = async () => {
    const loadsScene = world.resource(SceneStaging).latest.has(path);
    if (!loadsScene)
      await loadScene(world, path).catch((error) => world.log.error(messageOf(error)));
    const game = {
      insight: new Insight(app),
      get isPaused(): boolean {
        return loop.isPaused;
      },
      set isPaused(isPaused: boolean) {
        loop.isPaused = isPaused;
      },
      step: () => world.resource(GameClock).runFrame(world.time.fixedStep),
    };
    host.onStarted(game, loadsScene);
  };
}
