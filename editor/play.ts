import { signal } from "@preact/signals";
import { formatScene, type GameHost, type PlayedGame } from "minamo/editing";
import type { Notices } from "./notices.ts";
import type { SceneSession } from "./scene/scene-session.ts";

/** Runs the game's own page in a frame, on a copy of the scene. The editor's world is never touched. */
export class Play {
  readonly isOn = signal(false);
  readonly isPaused = signal(false);
  /** Undefined until it has loaded. */
  readonly game = signal<PlayedGame | undefined>(undefined);

  start({ file, scene }: SceneSession, notices: Notices): void {
    const minamoHost: GameHost = {
      scene: { path: file.path, text: formatScene(scene) },
      onStarted: (game, loadsScene) => {
        this.game.value = game;
        game.isPaused = this.isPaused.value;
        if (!loadsScene)
          notices.tell(`The game does not load ${file.path}, so it was added for this run.`);
      },
    };
    Object.assign(globalThis, { minamoHost });
    this.isOn.value = true;
  }

  stop(): void {
    this.isOn.value = false;
    this.isPaused.value = false;
    this.game.value = undefined;
  }

  pause(isPaused: boolean): void {
    this.isPaused.value = isPaused;
    if (this.game.value) this.game.value.isPaused = isPaused;
  }

  step(): void {
    this.pause(true);
    this.game.value?.step();
  }
}
