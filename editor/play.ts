import { signal } from "@preact/signals";
import { formatScene, type GameHost, type PlayedGame } from "minamo/editing";
import type { Notices } from "./notices.ts";
import type { Problem } from "./problems.ts";
import type { SceneSession } from "./scene/scene-session.ts";

const MOST_PROBLEMS = 200;

/** Runs the game's own page in a frame, on a copy of the scene. The editor's world is never touched. */
export class Play {
  readonly isOn = signal(false);
  readonly isPaused = signal(false);
  /** Undefined until it has loaded. */
  readonly game = signal<PlayedGame | undefined>(undefined);
  /** Of the latest run. They stay after it, until the next edit. */
  readonly problems = signal<readonly Problem[]>([]);

  start({ file, scene }: SceneSession, notices: Notices): void {
    this.problems.value = [];
    const minamoHost: GameHost = {
      scene: { path: file.path, text: formatScene(scene) },
      onStarted: (game, loadsScene) => {
        this.game.value = game;
        game.isPaused = this.isPaused.value;
        game.insight.watchLog((report) => this.note(report));
        if (!loadsScene)
          notices.tell(`The game does not load ${file.path}, so it was added for this run.`);
      },
    };
    Object.assign(globalThis, { minamoHost });
    this.isOn.value = true;
  }

  /** Hears of what never reaches the game's log, such as a plugin that throws as it is set up. */
  watchPage({ contentWindow: page }: HTMLIFrameElement): void {
    // The error is of the frame's own class, so `instanceof` would not know it.
    const noteError = (error: { message?: string }): void =>
      this.note({ message: error?.message ?? String(error) });
    page?.addEventListener("error", (event) => noteError(event.error ?? event));
    page?.addEventListener("unhandledrejection", (event) => noteError(event.reason));
    const message = page?.document.querySelector("[data-minamo-notice]")?.textContent;
    if (message && !this.game.value) this.note({ message });
  }

  forgetProblems(): void {
    if (!this.isOn.peek()) this.problems.value = [];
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

  /** One fault may be both logged and thrown, in nearly the same words. */
  private note({ path, message }: Problem): void {
    const known = this.problems.peek();
    const gist = (text: string): string => text.replace(/\bentity( \d+)?/, "");
    if (known.some((each) => gist(each.message).endsWith(gist(message)))) return;
    if (known.length < MOST_PROBLEMS) this.problems.value = [...known, { path, message }];
  }
}
