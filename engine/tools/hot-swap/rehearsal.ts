import type { App } from "../../app/app.ts";
import { type Plugin, runPlugin } from "../../app/plugin.ts";
import { PluginRunners } from "../../app/plugin-list.ts";
import { Systems } from "../../app/systems.ts";
import type { AnyComponent, ComponentValue } from "../../ecs/component.ts";
import { columnsOf, componentsIn, writeValues } from "../../ecs/inspection.ts";
import { isBuiltInName } from "../../ecs/names.ts";
import type { World } from "../../ecs/world.ts";
import type { Pass } from "../../render/graph/pass.ts";
import { Passes } from "../../render/graph/pass-list.ts";
import { SceneStaging } from "../../scene/files/scenes.ts";
import { NeedsReload, SetUp, type Write } from "./set-up.ts";
import { rememberState } from "./world-state.ts";

function valuesByType(
  components: readonly ComponentValue[],
): Map<AnyComponent, Record<string, unknown>> {
  const byType = new Map<AnyComponent, Record<string, unknown>>();
  for (const { type, values } of components) byType.set(type, { ...byType.get(type), ...values });
  return byType;
}

/** Gives an entity what the set-up now says of it, wherever the game has not changed that since. */
function rewrite(world: World, old: Write, next: Write, newAssets: Map<unknown, unknown>): void {
  const { entity, alive } = old.target;
  const before = valuesByType(old.components);
  const after = valuesByType(next.components);
  for (const type of before.keys()) {
    if (alive && !after.has(type)) world.remove(entity, type);
  }
  for (const [type, values] of after) {
    if (alive && !before.has(type)) world.add(entity, { type, values });
    const columns = columnsOf(world, type);
    for (const [name, field] of before.has(type) ? Object.entries(type.schema) : []) {
      const [was, is] = [before.get(type), values].map(
        (given) => given?.[name] ?? type.defaults[name],
      );
      if (field.kind === "asset" && was && is) newAssets.set(was, is);
      else if (alive && world.has(entity, type) && JSON.stringify(was) !== JSON.stringify(is)) {
        // Slot 0 holds no entity, and shows how the old value reads once it is stored.
        writeValues(world, 0, type, { [name]: was });
        const [held, given] = [entity, 0].map((slot) =>
          JSON.stringify(field.read(columns[name], slot)),
        );
        writeValues(world, 0, type, { [name]: field.kind === "entity" ? 0 : type.defaults[name] });
        if (held === given) world.add(entity, { type, values: { [name]: is } });
      }
    }
  }
}

/** A module that runs again makes its materials anew, and its systems then work on those. */
function swapAssets(world: World, newAssets: Map<unknown, unknown>): void {
  for (const component of componentsIn(world)) {
    const columns = columnsOf(world, component);
    for (const [name, { kind }] of Object.entries(component.schema)) {
      for (const entity of kind === "asset" ? world.query(component) : []) {
        const asset = newAssets.get(columns[name][entity]);
        if (asset && asset !== columns[name][entity])
          world.add(entity, { type: component, values: { [name]: asset } });
      }
    }
  }
}

function swapCode(world: World, old: SetUp, next: SetUp): void {
  const schedule = world.resource(Systems);
  const passes = world.resource(Passes);
  const named = (list: readonly { name: string }[], name: string): boolean =>
    list.some((each) => each.name === name);
  for (const { name } of old.systems) {
    if (!named(next.systems, name)) schedule.remove(name);
  }
  for (const system of next.systems) {
    if (named(old.systems, system.name)) schedule.replace(system);
    else schedule.add(system, next.owner);
  }
  for (const { name } of old.passes) {
    if (!named(next.passes, name)) passes.replace(name);
  }
  for (const pass of next.passes) {
    if (named(old.passes, pass.name)) passes.replace(pass.name, pass as Pass);
    else pass.install(world, next.owner);
  }
  old.withdraw();
  next.attach();
}

/** Follows the plugins of one app through hot swaps. */
export class Rehearsals {
  /** By every version of a plugin. */
  private readonly runs = new Map<Plugin, { latest: SetUp }>();

  constructor(private readonly app: App) {
    app.extend(PluginRunners, {
      isSwappedIn: (plugin) => this.runs.has(plugin),
      run: (plugin, given) => {
        if (isBuiltInName(given.owner)) return runPlugin(plugin, given);
        const latest = new SetUp(given, plugin);
        this.runs.set(plugin, { latest });
        return latest.run();
      },
    });
  }

  /** `successors` maps old exports to new ones. If it throws, nothing has changed. */
  async swap(successors: ReadonlyMap<unknown, unknown>): Promise<void> {
    const { app, runs } = this;
    const { world } = app;
    const rehearsed = new Map<{ latest: SetUp }, SetUp>();
    const running: unknown[] = [];
    const rehearse = (old: Plugin, plugin: Plugin): Promise<void> => {
      const run = runs.get(old);
      if (runs.has(plugin) && runs.get(plugin) !== run) throw new NeedsReload();
      if (old === plugin || run?.latest.plugin === plugin || (run && rehearsed.has(run)))
        return Promise.resolve();
      if (!run) throw new NeedsReload();
      const next = new SetUp(run.latest.app, plugin, run.latest, rehearse);
      rehearsed.set(run, next);
      world.random.state = next.randomState;
      const done = Promise.resolve(next.run());
      running.push(done);
      return done;
    };

    const restore = rememberState(world);
    world.resource(SceneStaging).isRehearsal = true;
    try {
      for (const { latest } of new Set(runs.values())) {
        const successor = successors.get(latest.plugin);
        if (typeof successor === "function") await rehearse(latest.plugin, successor as Plugin);
      }
      for (const done of running) await done;
    } finally {
      world.resource(SceneStaging).isRehearsal = false;
      restore();
    }
    this.commit(rehearsed);
  }

  private commit(rehearsed: Map<{ latest: SetUp }, SetUp>): void {
    const { world } = this.app;
    for (const [{ latest }, next] of rehearsed) {
      if (latest.writes.length !== next.writes.length || latest.used.length !== next.used.length)
        throw new NeedsReload();
    }
    const newAssets = new Map<unknown, unknown>();
    for (const [run, next] of rehearsed) {
      swapCode(world, run.latest, next);
      for (const [index, write] of next.writes.entries())
        rewrite(world, run.latest.writes[index], write, newAssets);
      run.latest = next;
      this.runs.set(next.plugin, run);
    }
    swapAssets(world, newAssets);
  }
}
