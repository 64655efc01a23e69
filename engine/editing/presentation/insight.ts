import type { App } from "../../app/app.ts";
import { Systems } from "../../app/systems.ts";
import { slotCountOf } from "../../ecs/inspection.ts";
import type { SystemTiming } from "../../ecs/schedule.ts";
import { type Readback, readTexture } from "../../render/gpu/readback.ts";
import { PassObservers } from "../../render/graph/render-graph.ts";
import { type Picture, Renderer, type RenderStats, type Size } from "../../render/renderer.ts";
import { type RenderOptions, RenderSettings } from "../../render/settings.ts";
import { TransformState } from "../../transform/transform-state.ts";
import { listenToLog, type Report, reportOf } from "../mirror-reports.ts";
import { pictureOf } from "./texture-picture.ts";

/** One pass of the latest frame. */
export interface PassInsight {
  readonly name: string;
  /** On the GPU. Missing where the adapter cannot tell. */
  readonly milliseconds?: number;
  /** The passes whose results it uses. */
  readonly sources: readonly string[];
  readonly outputs: readonly { name: string; isTexture: boolean }[];
}

/** Looks inside a running app. */
export class Insight {
  constructor(private readonly app: App) {}

  private get renderer() {
    return this.app.world.resource(Renderer);
  }

  get stats(): RenderStats {
    return this.renderer.stats;
  }

  systems(): SystemTiming[] {
    return this.app.systemTimings();
  }

  /** Calls `listener` with what the world has logged so far, and then with each new message. */
  watchLog(listener: (report: Report) => void): void {
    const { world } = this.app;
    for (const message of world.log.errors) listener(reportOf(world, "error", message));
    for (const message of world.log.warnings) listener(reportOf(world, "warning", message));
    listenToLog(world, (level, message) => listener(reportOf(world, level, message)));
  }

  /** After `app.update` has thrown, poses what it can, so that the picture is not left stale. */
  finishFrame(): void {
    const { world } = this.app;
    try {
      world.resource(Systems).run("pose");
    } finally {
      world.resource(TransformState).update(slotCountOf(world), 1);
    }
  }

  timePasses(isOn: boolean): void {
    this.renderer.timePasses = isOn;
  }

  configure(options: RenderOptions): void {
    this.app.world.resource(RenderSettings).set(options);
  }

  capture(size: Size): Promise<Picture> {
    return this.renderer.capture(size);
  }

  /** Those of the latest frame, in running order. */
  passes(): PassInsight[] {
    const { passes } = this.stats;
    return (this.renderer.plan?.steps ?? []).map((step, index) => ({
      name: step.name,
      milliseconds: passes[index].milliseconds,
      sources: [...new Set(step.sources.map((source) => source.step.name))],
      outputs: Array.from(step.outputs.keys(), ({ name, kind }) => ({
        name,
        isTexture: kind === "texture",
      })),
    }));
  }

  /** Draws a frame, and shows one of a pass's textures as that pass left it. */
  async outputOf(pass: string, output: string, size: Size): Promise<Picture> {
    const gpu = await this.renderer.connect();
    let found: { texture: GPUTexture; read: Readback } | undefined;
    const stopObserving = this.app.world.extend(PassObservers, (step, encoder, resources) => {
      const slot = [...step.outputs.values()].find(({ handle }) => handle.name === output);
      if (found || step.name !== pass || slot?.handle.kind !== "texture") return;
      const texture = resources.get(slot) as GPUTexture;
      found = { texture, read: readTexture(gpu, encoder, texture) };
    });
    try {
      await this.renderer.capture(size);
    } finally {
      stopObserving();
    }
    if (!found) throw new Error(`No pass "${pass}" wrote a texture "${output}" in this frame.`);
    return pictureOf(found.texture, await found.read());
  }
}

/** A game that `minamo dev` serves in a frame of another page. */
export interface PlayedGame {
  readonly insight: Insight;
  isPaused: boolean;
  /** Runs one fixed step while paused. */
  step(): void;
}

/** What that page sets as its global `minamoHost`, to play a scene that has not been saved. */
export interface GameHost {
  /** The scene's path in `public`, and the text that stands in for the file. */
  readonly scene: { readonly path: string; readonly text: string };
  /** `loadsScene` is false if the game did not load the scene itself, and it was added. */
  onStarted(game: PlayedGame, loadsScene: boolean): void;
}
