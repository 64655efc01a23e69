import type { AnyComponent } from "../ecs/component.ts";
import type { Extension } from "../ecs/extension.ts";
import { claimName, slotCountOf } from "../ecs/inspection.ts";
import { describe } from "../ecs/messages.ts";
import { BUILT_IN, GAME } from "../ecs/names.ts";
import { PluginHosts } from "../ecs/plugins.ts";
import type { SystemTiming } from "../ecs/schedule.ts";
import type { System } from "../ecs/system.ts";
import { World, type WorldOptions } from "../ecs/world.ts";
import { type Clock, FrameDrivers, GameClock } from "./clock.ts";
import { Pending } from "./pending.ts";
import type { Plugin } from "./plugin.ts";
import { PluginList } from "./plugin-list.ts";
import { Systems } from "./systems.ts";

/** Fixed when an app is made. */
export interface AppOptions extends WorldOptions {
  /** The most fixed steps in one frame; beyond it the game slows down. Default 5. */
  maxStepsPerFrame?: number;
  /** What the app begins with, such as `simulationPlugins` or `defaultPlugins`. */
  plugins?: readonly Plugin[];
}

/** What `definePass` returns, as far as the app needs to know. */
export interface Installable {
  readonly name: string;
  /** `owner` is the name of the plugin that adds it. */
  install(world: World, owner?: string): void;
}

/** A world with its systems, stepped a frame at a time. */
export class App {
  readonly world: World;
  /** The name of the plugin that was given this app. It orders what is added through it. */
  readonly owner: string = GAME;
  private readonly clock: Clock;
  private readonly pluginList: PluginList;
  private readonly disposers: (() => void)[] = [];

  constructor(options: AppOptions = {}) {
    this.world = new World(options);
    const { maxStepsPerFrame = 5, plugins = [] } = options;
    if (!(maxStepsPerFrame >= 1)) {
      const given = describe(maxStepsPerFrame);
      throw new Error(`The "maxStepsPerFrame" option must be at least 1, not ${given}.`);
    }
    this.clock = this.world.resource(GameClock);
    this.clock.maxStepsPerFrame = maxStepsPerFrame;
    this.pluginList = new PluginList(this.world, (owner) =>
      owner === GAME ? this : Object.create(this, { owner: { value: owner } }),
    );
    this.extend(PluginHosts, this.pluginList);
    for (const plugin of plugins) {
      if (plugin?.options) this.pluginList.serve(plugin);
      else this.world.resource(Pending).track(this.use(plugin));
    }
  }

  /** The names of the named plugins that have been set up so far, sorted. */
  get plugins(): string[] {
    return this.pluginList.names;
  }

  /**
   * Runs a plugin, unless it has already run. The promise resolves when it is set up, and so are
   * the plugins that were first used meanwhile.
   */
  use(plugin: Plugin): Promise<void> {
    return this.pluginList.use(plugin, this.owner);
  }

  /** Keeps named plugins from being set up. The components that they serve are then mere data. */
  withhold(...plugins: (Plugin | string)[]): void {
    for (const plugin of plugins) {
      const name = typeof plugin === "string" ? plugin : plugin?.options?.name;
      if (!name) throw new Error("withhold takes plugins that have a name, or those names.");
      for (const each of [name, BUILT_IN + name]) {
        if (this.plugins.includes(each)) throw new Error(`It is too late to withhold "${each}".`);
        this.pluginList.withheld.add(each);
      }
    }
  }

  addSystem(...systems: System[]): void {
    for (const system of systems) this.world.resource(Systems).add(system, this.owner);
  }

  addPass(...passes: Installable[]): void {
    for (const pass of passes) pass.install(this.world, this.owner);
  }

  /** Makes files mean these by their names. Files may name any component whose module has run. */
  addComponent(...components: AnyComponent[]): void {
    for (const component of components) claimName(this.world, component);
  }

  /** Adds to an extension point. */
  extend<Contribution>(point: Extension<Contribution>, contribution: NoInfer<Contribution>): void {
    this.world.extend(point, contribution, this.owner);
  }

  /** Runs one frame of `seconds` real time: input, any fixed steps that are due, then posing. */
  update(seconds: number): void {
    const driver = this.world.extensions(FrameDrivers).at(-1);
    if (driver) driver(seconds, (length) => this.clock.runFrame(length));
    else this.clock.runFrame(seconds);
  }

  /** Runs fixed steps and no frame, as when catching up after `restoreSnapshot`. */
  step(count = 1): void {
    this.clock.runSteps(count);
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
    const slots = slotCountOf(this.world);
    for (let entity = 1; entity < slots; entity++) this.world.destroy(entity);
    for (const disposer of this.disposers.splice(0).reverse()) disposer();
  }
}
