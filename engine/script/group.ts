import type { AnyComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { holderTest } from "../ecs/inspection.ts";
import type { World } from "../ecs/world.ts";
import { FaultReports } from "./faults.ts";
import { ScriptInstance } from "./instance.ts";
import { createSelfClass, defineProperties } from "./properties.ts";
import type { ScriptRunner } from "./runner.ts";
import type { Behaviour } from "./script.ts";

/** Every instance of one script in one world. */
export class ScriptGroup {
  readonly Self = createSelfClass();
  readonly faults: FaultReports;
  /** Not a Map: one stale pointer to a Map's old storage keeps all that has passed through it since. */
  readonly byEntity: (ScriptInstance | undefined)[] = [];
  private count = 0;
  behaviour: Behaviour;
  /** Oldest first. Those that are gone stay until the next `sweep`. */
  instances: ScriptInstance[] = [];
  readonly holds: (entity: Entity) => boolean;

  constructor(
    readonly runner: ScriptRunner,
    readonly world: World,
    readonly script: AnyComponent,
  ) {
    this.holds = holderTest(world, script);
    this.faults = new FaultReports(world, script.name);
    this.behaviour = this.latestBehaviour;
    defineProperties(this.Self.prototype, this.world, this.script);
    world.onRemove(script, (_, entity) => this.detach(entity));
  }

  private get latestBehaviour(): Behaviour {
    return (this.script.options as { behaviour: Behaviour }).behaviour;
  }

  /** The new instance, unless the entity has one. */
  attach(entity: Entity): ScriptInstance | undefined {
    if (this.byEntity[entity]) return undefined;
    const instance = new ScriptInstance(this, entity);
    this.byEntity[entity] = instance;
    this.count++;
    this.instances.push(instance);
    return instance;
  }

  detach(entity: Entity): void {
    const instance = this.byEntity[entity];
    if (!instance) return;
    this.byEntity[entity] = undefined;
    this.count--;
    instance.isGone = true;
    instance.cancelTasks();
    const { destroy } = this.behaviour;
    const isDue = instance.hasStarted && !instance.isPaused && !this.runner.isClearing;
    if (destroy && isDue) instance.call("destroy", destroy);
  }

  /** Drops the instances that are gone, and takes up new code after a hot swap. */
  sweep(): void {
    if (this.instances.length > this.count) {
      this.instances = this.instances.filter((instance) => !instance.isGone);
    }
    if (this.behaviour === this.latestBehaviour) return;
    this.behaviour = this.latestBehaviour;
    defineProperties(this.Self.prototype, this.world, this.script);
    this.faults.forget();
    for (const instance of this.instances) {
      instance.cancelTasks("run");
      instance.isPaused = false;
      instance.needsRun = true;
      this.runner.waking.push(instance);
    }
  }

  update(hook: "update" | "fixedUpdate", delta: number): void {
    const action = this.behaviour[hook];
    if (!action) return;
    const { instances } = this;
    for (let index = 0; index < instances.length; index++) {
      const instance = instances[index];
      if (instance.needsRun || !instance.isActive) continue;
      try {
        action(instance.self, delta);
      } catch (error) {
        instance.fail(hook, error);
      }
    }
  }
}
