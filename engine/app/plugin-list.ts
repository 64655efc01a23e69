import { defineExtension } from "../ecs/extension.ts";
import { describe, errorIn } from "../ecs/messages.ts";
import { isBuiltInName } from "../ecs/names.ts";
import type { PluginHost } from "../ecs/plugins.ts";
import type { World } from "../ecs/world.ts";
import type { App } from "./app.ts";
import { Pending } from "./pending.ts";
import { type Plugin, runPlugin } from "./plugin.ts";

/** The last one runs each plugin. Hot swap uses it to see what plugins do. */
export const PluginRunners = defineExtension<{
  run(plugin: Plugin, app: App): ReturnType<Plugin>;
  /** Whether it has taken the place of an earlier version, and so must not run. */
  isSwappedIn(plugin: Plugin): boolean;
}>("PluginRunners");

const DONE = Promise.resolve();

/** The plugins of one app. */
export class PluginList implements PluginHost {
  /** Each resolves when its plugin has finished setting up. */
  private readonly started = new Map<Plugin, Promise<void>>();
  /** By name. */
  readonly withheld = new Set<string | undefined>();
  /** Those that wait for their `onlyWith`. */
  private readonly waiting = new Set<Plugin>();

  /** `appFor` gives the app as a plugin of that name sees it. */
  constructor(
    private readonly world: World,
    private readonly appFor: (owner: string) => App,
  ) {}

  get names(): string[] {
    return [...this.started.keys()].flatMap(({ options }) => options?.name ?? []).sort();
  }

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
    const name = plugin.options?.name;
    const runner = this.world.extensions(PluginRunners).at(-1);
    if (started.has(plugin) || this.withheld.has(name) || runner?.isSwappedIn(plugin)) {
      return started.get(plugin) ?? DONE;
    }
    if (name && !isBuiltInName(name) && this.names.includes(name)) {
      throw new Error(`Two different plugins are named "${name}". Rename one.`);
    }
    const partner = plugin.options?.onlyWith;
    if (partner && !started.has(partner)) {
      waiting.add(plugin);
      return DONE;
    }
    started.set(plugin, DONE);
    const fail = (error: unknown): never => {
      throw name && !isBuiltInName(name) ? errorIn(`Plugin "${name}"`, error) : error;
    };
    try {
      const result = (runner?.run ?? runPlugin)(plugin, this.appFor(owner));
      if (result) started.set(plugin, Promise.resolve(result).catch(fail));
    } catch (error) {
      fail(error);
    }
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
