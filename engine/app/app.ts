import type { AnyComponent } from "../ecs/component.ts";
import { describe } from "../ecs/messages.ts";
import { Systems, type SystemTiming } from "../ecs/schedule.ts";
import type { System } from "../ecs/system.ts";
import { internals, World, type WorldOptions } from "../ecs/world.ts";
import { type Clock, GameClock } from "./clock.ts";
import { Pending } from "./pending.ts";

/** Fixed when an app is made. */
export interface AppOptions extends WorldOptions {
  /** The most fixed steps in one frame; beyond it the game slows down. Default 5. */
  maxStepsPerFrame?: number;
}

/** A game, a scene or a feature: a function that sets an app up. */
export type Plugin = (app: App) => void | Promise<void>;

/** Declares a game, or a part of one. `app.use` runs it once. */
export function definePlugin(plugin: Plugin): Plugin {
  return plugin;
}

/** What `definePass` returns, as far as the app needs to know. */
export interface Installable {
  readonly name: string;
  install(world: World): void;
}

/** A world with its systems, stepped a frame at a time. */
export class App {
  readonly world: World;
  /** Hot swap replaces `runPlugin`, to see what each plugin does. */
  readonly [internals] = { runPlugin: (plugin: Plugin): ReturnType<Plugin> => plugin(this) };
  private readonly clock: Clock;
  private readonly plugins = new Map<Plugin, Promise<void>>();
  private readonly disposers: (() => void)[] = [];

  constructor(options: AppOptions = {}) {
    this.world = new World(options);
    const { maxStepsPerFrame = 5 } = options;
    if (!(maxStepsPerFrame >= 1)) {
      const given = describe(maxStepsPerFrame);
      throw new Error(`The "maxStepsPerFrame" option must be at least 1, not ${given}.`);
    }
    this.clock = this.world.resource(GameClock);
    this.clock.maxStepsPerFrame = maxStepsPerFrame;
  }

  /**
   * Runs a plugin, unless it has already run. The promise resolves when it is set up, and so are
   * the plugins that were first used meanwhile.
   */
  use(plugin: Plugin): Promise<void> {
    if (typeof plugin !== "function") {
      throw new Error(`Expected a plugin from definePlugin, not ${describe(plugin)}.`);
    }
    const known = this.plugins.get(plugin);
    if (known) return known;
    const { size } = this.plugins.set(plugin, Promise.resolve());
    this.plugins.set(plugin, Promise.resolve(this[internals].runPlugin(plugin)));
    return this.settlePluginsFrom(size - 1);
  }

  addSystem(...systems: System[]): void {
    for (const system of systems) this.world.resource(Systems).add(system);
  }

  addPass(...passes: Installable[]): void {
    for (const pass of passes) pass.install(this.world);
  }

  /** Gives components their storage now. Files may name any component whose module has run. */
  addComponent(...components: AnyComponent[]): void {
    for (const component of components) this.world[internals].registry.storage(component);
  }

  /** Runs one frame of `seconds` real time: input, any fixed steps that are due, then posing. */
  update(seconds: number): void {
    if (this.clock.driver) this.clock.driver(seconds);
    else this.clock.runFrame(seconds);
  }

  /** Resolves when everything requested so far has loaded, or rejects with what failed. */
  ready(): Promise<void> {
    return this.world.resource(Pending).settled();
  }

  /** Every system in running order, with the time that it took in the latest frame. */
  systemTimings(): SystemTiming[] {
    return this.world.resource(Systems).timings();
  }

  onDispose(disposer: () => void): void {
    this.disposers.push(disposer);
  }

  /** Destroys every entity, so that remove hooks run, then frees what plugins hold. */
  dispose(): void {
    const { inUse } = this.world[internals].structure.slots;
    for (let entity = 1; entity < inUse; entity++) this.world.destroy(entity);
    for (const disposer of this.disposers.splice(0).reverse()) disposer();
  }

  private async settlePluginsFrom(first: number): Promise<void> {
    for (let index = first; index < this.plugins.size; index++)
      await [...this.plugins.values()][index];
  }
}
