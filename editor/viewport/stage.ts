import { effect, signal } from "@preact/signals";
import {
  AmbientLight,
  AntiAliasing,
  type App,
  Camera,
  DirectionalLight,
  type Entity,
  Hidden,
  type Picture,
  Renderer,
  Transform,
  type World,
} from "minamo";
import { Insight } from "minamo/editing";
import { showColliders } from "minamo/physics";
import { messageOf } from "../notices.ts";
import { placeGrid, spawnGrid } from "./grid.ts";
import { FIELD_OF_VIEW, type ViewCamera } from "./view-camera.ts";

export const BACKDROP = "#2b2e36";
const HIGHEST_PRIORITY = 2 ** 31 - 1;

/** An app with the editor's camera, grid and work light. It draws only when something has changed. */
export class Stage {
  readonly world: World;
  readonly insight: Insight;
  readonly camera: Entity;
  readonly showsGrid = signal(true);
  readonly showsJoints = signal(false);
  readonly hasWorkLight = signal(false);
  /** Why there can be no picture at all. */
  readonly fault = signal("");
  /** Counts the messages that the world has logged. */
  readonly logCount = signal(0);
  /** While set, it is called before every frame, and gives the seconds for the app to run. */
  animate: ((realSeconds: number) => number) | undefined;
  private readonly grid: Entity;
  private readonly workLight: Entity;
  private readonly stopWatching: () => void;
  private framesDue = 0;
  /** Until then, the scene is spared the plugin that draws them. */
  private hasTraced = false;

  constructor(
    readonly app: App,
    readonly view: ViewCamera,
  ) {
    const { world } = app;
    this.world = world;
    world.log.report = () => {
      this.logCount.value = this.logCount.peek() + 1;
      // A shader that fails spoils one frame, and the next is drawn without it.
      this.invalidate();
    };
    this.insight = new Insight(app);
    this.grid = spawnGrid(world);
    const lens = Camera({ fov: FIELD_OF_VIEW, priority: HIGHEST_PRIORITY, background: BACKDROP });
    this.camera = world.spawn(lens, AntiAliasing());
    this.workLight = world.spawn(
      DirectionalLight({ intensity: 1.8 }),
      AmbientLight({ intensity: 0.35 }),
    );
    const stops = [effect(() => this.follow()), effect(() => this.trace())];
    this.stopWatching = () => {
      for (const stop of stops) stop();
    };
  }

  invalidate(): void {
    // The second frame has what the first one read back, such as room for more lights.
    this.framesDue = 2;
  }

  /** Brings the world up to date, and draws it if there is a target. What fails is logged. */
  runFrame(realSeconds: number, target?: GPUTexture): void {
    if (target) this.framesDue = Math.max(0, this.framesDue - 1);
    let seconds = 0;
    this.attempt(() => (seconds = this.animate?.(realSeconds) ?? 0));
    const isUpdated = this.attempt(() => this.app.update(seconds));
    if (!isUpdated) this.attempt(() => this.insight.finishFrame());
    if (!target) return;
    const isDrawn = this.attempt(() => this.world.resource(Renderer).draw(target));
    this.fault.value = isDrawn ? "" : "This frame cannot be drawn. Problems says why.";
  }

  /** Logs what cannot be loaded, and draws again once the rest is there. */
  async settle(): Promise<void> {
    await this.app.ready().catch((error) => {
      const errors = error instanceof AggregateError ? error.errors : [error];
      for (const each of errors) this.world.log.error(messageOf(each));
    });
    this.invalidate();
  }

  /** Draws to the canvas until the returned call is made. */
  attach(canvas: HTMLCanvasElement): () => void {
    const renderer = this.world.resource(Renderer);
    const context = canvas.getContext("webgpu") as GPUCanvasContext;
    let configuredFor: GPUDevice | undefined;
    let previous = performance.now();
    let isBusy = false;

    const frame = (now: number): void => {
      request = requestAnimationFrame(frame);
      const { device } = renderer;
      const isWanted = this.framesDue > 0 || this.animate || device !== configuredFor;
      if (!isWanted) previous = now;
      if (!device || !isWanted || isBusy || canvas.clientWidth * canvas.clientHeight === 0) return;
      if (device !== configuredFor) configure(context, device);
      configuredFor = device;
      fitPixels(canvas);
      this.runFrame(Math.max(0, now - previous) / 1000, context.getCurrentTexture());
      previous = now;
      // Frames that queued up behind a slow one would make the view lag.
      isBusy = true;
      device.queue
        .onSubmittedWorkDone()
        .catch(() => {})
        .then(() => (isBusy = false));
    };
    let request = requestAnimationFrame(frame);
    renderer.capture({ width: 0, height: 0 }).catch((error) => {
      this.fault.value = messageOf(error);
      this.world.log.error(messageOf(error));
    });
    return () => cancelAnimationFrame(request);
  }

  /** The view without the grid. */
  async still(width: number, height: number): Promise<Picture> {
    this.world.add(this.grid, Hidden());
    try {
      this.runFrame(0);
      return await this.insight.capture({ width, height });
    } finally {
      this.follow();
    }
  }

  dispose(): void {
    this.stopWatching();
    this.app.dispose();
  }

  /** False if it threw. */
  attempt(action: () => unknown): boolean {
    try {
      action();
      return true;
    } catch (error) {
      this.world.log.error(messageOf(error));
      return false;
    }
  }

  private trace(): void {
    const isShown = this.showsJoints.value;
    if (isShown || this.hasTraced) showColliders(this.world, isShown);
    this.hasTraced ||= isShown;
    this.invalidate();
  }

  private follow(): void {
    const { world, grid, workLight } = this;
    const { position, rotation, near, viewpoint } = this.view.sight;
    world.set(this.camera, Transform, { position, rotation });
    world.set(this.camera, Camera, { near });
    world.set(workLight, Transform, { rotation });
    placeGrid(world, grid, viewpoint);
    for (const [entity, isShown] of [
      [grid, this.showsGrid],
      [workLight, this.hasWorkLight],
    ] as const) {
      if (isShown.value) world.remove(entity, Hidden);
      else world.add(entity, Hidden());
    }
    this.invalidate();
  }
}

function configure(context: GPUCanvasContext, device: GPUDevice): void {
  const { RENDER_ATTACHMENT, TEXTURE_BINDING, COPY_SRC, COPY_DST } = GPUTextureUsage;
  const usage = RENDER_ATTACHMENT | TEXTURE_BINDING | COPY_SRC | COPY_DST;
  context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat(), usage });
}

function fitPixels(canvas: HTMLCanvasElement): void {
  const ratio = Math.min(devicePixelRatio, 2);
  const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((side) =>
    Math.ceil(side * ratio),
  );
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}
