// A plugin both adds code and builds the world. To get its new code and keep the world, it is run
// again as a rehearsal: what it would spawn is only compared with what it spawned the first time.

import { App, type Installable } from "../../app/app.ts";
import { type Plugin, runPlugin } from "../../app/plugin.ts";
import type { AnyComponent, ComponentValue } from "../../ecs/component.ts";
import type { Entity, EntityRef } from "../../ecs/entity.ts";
import { removeHook } from "../../ecs/inspection.ts";
import type { Hook } from "../../ecs/storage.ts";
import type { System } from "../../ecs/system.ts";
import { World } from "../../ecs/world.ts";

/** The world cannot be kept, and the page must load again. */
export class NeedsReload extends Error {
  constructor(reason = "the set-up spawns or uses something else than before") {
    super(reason);
  }
}

export interface Write {
  readonly entity: Entity;
  readonly target: EntityRef;
  readonly isSpawn: boolean;
  readonly components: readonly ComponentValue[];
}

/** Puts a hook or a contribution in place, and returns the call that takes it out again. */
type Attachment = () => () => void;

/** The same object to its user, but with some methods replaced while `isOn` holds. */
function standIn<Real extends object>(
  real: Real,
  methods: Real,
  replaced: Partial<Real>,
  isOn: () => boolean,
): Real {
  const copy = Object.create(real);
  for (const name of Object.getOwnPropertyNames(methods) as (keyof Real)[]) {
    if (name === "constructor" || typeof real[name] !== "function") continue;
    const own = (real[name] as (...args: unknown[]) => unknown).bind(real);
    const other = replaced[name] as typeof own | undefined;
    copy[name] = other ? (...args: unknown[]) => (isOn() ? other : own)(...args) : own;
  }
  return copy;
}

/** What one run of a plugin did, or would do. */
export class SetUp {
  readonly writes: Write[] = [];
  readonly systems: System[] = [];
  readonly passes: Installable[] = [];
  readonly used: Plugin[] = [];
  /** Of `world.random` as the first run began. */
  readonly randomState: number;
  private readonly attachments: Attachment[] = [];
  private readonly withdrawals: (() => void)[] = [];
  private isRunning = false;

  /** With an `earlier` run, this one is a rehearsal. */
  constructor(
    readonly app: App,
    readonly plugin: Plugin,
    private readonly earlier?: SetUp,
    private readonly rehearseUsed?: (old: Plugin, next: Plugin) => Promise<void>,
  ) {
    this.randomState = earlier?.randomState ?? app.world.random.state;
  }

  get owner(): string {
    return this.app.owner;
  }

  /** Puts in place the hooks and contributions that have been noted. */
  attach(): void {
    for (const attach of this.attachments.splice(0)) this.withdrawals.push(attach());
  }

  withdraw(): void {
    for (const withdraw of this.withdrawals.splice(0)) withdraw();
  }

  run(): void | Promise<void> {
    const isOn = (): boolean => this.isRunning;
    const app = standIn(this.app, App.prototype, this.appMethods(), isOn);
    Object.defineProperty(app, "world", {
      value: standIn(this.app.world, World.prototype, this.worldMethods(), isOn),
    });
    const end = (): void => {
      this.isRunning = false;
    };
    this.isRunning = true;
    let isPending = false;
    try {
      const result = runPlugin(this.plugin, app);
      isPending = result instanceof Promise;
      return result instanceof Promise ? result.finally(end) : result;
    } finally {
      if (!isPending) end();
    }
  }

  private note(attachment: Attachment): void {
    this.attachments.push(attachment);
    if (!this.earlier) this.attach();
  }

  private appMethods(): Partial<App> {
    const { app, earlier } = this;
    return {
      addSystem: (...systems) => {
        if (!earlier) app.addSystem(...systems);
        this.systems.push(...systems);
      },
      addPass: (...passes) => {
        if (!earlier) app.addPass(...passes);
        this.passes.push(...passes);
      },
      extend: (point, contribution) =>
        this.note(() => app.world.extend(point, contribution, app.owner)),
      use: (plugin) => {
        const old = earlier?.used[this.used.length];
        this.used.push(plugin);
        if (!earlier) return app.use(plugin);
        if (!old || !this.rehearseUsed) throw new NeedsReload();
        return this.rehearseUsed(old, plugin);
      },
    };
  }

  private worldMethods(): Partial<World> {
    const { world } = this.app;
    const isReal = !this.earlier;
    const hookInto =
      (method: "onAdd" | "onRemove") =>
      (component: AnyComponent, hook: Hook): void =>
        this.note(() => {
          world[method](component, hook);
          return () => removeHook(world, component, hook);
        });
    const shared: Partial<World> = {
      spawn: (...components) =>
        this.write(isReal ? world.spawn(...components) : 0, components, true),
      add: (entity, ...components) => {
        if (isReal) world.add(entity, ...components);
        this.write(entity, components, false);
      },
      set: (entity, component, values) => {
        if (isReal) world.set(entity, component, values);
        this.write(entity, [component(values)], false);
      },
      onAdd: hookInto("onAdd"),
      onRemove: hookInto("onRemove"),
    };
    return isReal ? shared : { ...shared, destroy() {}, remove() {}, emit() {} };
  }

  private write(entity: Entity, components: readonly ComponentValue[], isSpawn: boolean): Entity {
    const before = this.earlier?.writes[this.writes.length];
    if (this.earlier && before?.isSpawn !== isSpawn) throw new NeedsReload();
    const { target } = before ?? { target: this.app.world.ref(entity) };
    this.writes.push({ entity: before?.entity ?? entity, target, isSpawn, components });
    return before?.entity ?? entity;
  }
}
