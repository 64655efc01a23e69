import { defineExtension } from "../ecs/extension.ts";
import { describe } from "../ecs/messages.ts";
import type { PluginHost } from "../ecs/plugins.ts";
import type { World } from "../ecs/world.ts";
import type { App } from "./app.ts";
import { Pending } from "./pending.ts";
import type { Plugin } from "./plugin.ts";

/** The last one is given each plugin to run. Hot swap uses it to see what plugins do. */
export const PluginRunners =
  defineExtension<(plugin: Plugin, app: App) => ReturnType<Plugin>>("PluginRunners");

const DONE = Promise.resolve();

/** The plugins of one app. */
export class PluginList implements PluginHost {
  /** Each resolves when its plugin has finished setting up. */
  readonly started = new Map<Plugin, Promise<void>>();
  /** By name. */
  readonly withheld = new Set<string | undefined>();
  /** Those that wait for their `onlyWith`. */
  private readonly waiting = new Set<Plugin>();

  /** `appFor` gives the app as a plugin of that name sees it. */
  constructor(
    private readonly world: World,
    private readonly appFor: (owner: string) => App,
  ) {}

  has(plugin: Plugin): boolean {
    return this.started.has(plugin);
  }

  serve(plugin: Plugin): Promise<void> {
    if (!plugin.options) {
      const advice = 'definePlugin((app) => { … }, { name: "trails" })';
      throw new Error(`A plugin that is set up on first use needs a name: ${advice}.`);
    }
    const isNew = !this.has(plugin);
    const ready = this.start(plugin, plugin.options.name);
    if (isNew && ready !== DONE) this.world.resource(Pending).track(ready);
    return ready;
  }

  /** Resolves when the plugin is set up, and so are those that were first used meanwhile. */
  use(plugin: Plugin, usersName: string): Promise<void> {
    if (typeof plugin !== "function") {
      throw new Error(`Expected a plugin from definePlugin, not ${describe(plugin)}.`);
    }
    const known = this.started.get(plugin);
    if (known) return known;
    const { size } = this.started;
    this.start(plugin, plugin.options?.name ?? usersName);
    return this.has(plugin) ? this.settleFrom(size) : DONE;
  }

  private start(plugin: Plugin, owner: string): Promise<void> {
    const { started, waiting } = this;
    if (started.has(plugin) || this.withheld.has(plugin.options?.name)) {
      return started.get(plugin) ?? DONE;
    }
    const partner = plugin.options?.onlyWith;
    if (partner && !started.has(partner)) {
      waiting.add(plugin);
      return DONE;
    }
    started.set(plugin, DONE);
    const run = this.world.extensions(PluginRunners).at(-1);
    const app = this.appFor(owner);
    const result = run ? run(plugin, app) : plugin(app);
    if (result) started.set(plugin, Promise.resolve(result));
    for (const other of waiting) {
      if (other.options?.onlyWith === plugin && waiting.delete(other)) this.serve(other);
    }
    return started.get(plugin) as Promise<void>;
  }

  private async settleFrom(first: number): Promise<void> {
    for (let index = first; index < this.started.size; index++)
      await [...this.started.values()][index];
  }
}
