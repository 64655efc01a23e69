import type { AnyComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { EventType } from "../ecs/events.ts";
import { eventCountOf, eventTypesIn, readEventsApart } from "../ecs/inspection.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { isAddressed } from "./addressed.ts";
import { ScriptGroup } from "./group.ts";
import type { ScriptInstance } from "./instance.ts";
import type { RunningTask } from "./task.ts";

interface Listener {
  readonly instance: ScriptInstance;
  /** The serial number of the first event that it may hear. */
  readonly since: number;
}

/** Runs a world's scripts: in the order of their definition, then oldest instance first. */
export class ScriptRunner {
  readonly groups: ScriptGroup[] = [];
  /** Those whose `start` or `run` is due. */
  readonly waking: ScriptInstance[] = [];
  /**
   * Those that may have tasks. It is no Set: under Bun, one stale reference to a Set's old storage
   * keeps alive much of what passes through the Set afterwards.
   */
  readonly busy: (ScriptInstance | undefined)[] = [];
  /** The world is making way for a save, which is no death for the scripts to act on. */
  isClearing = false;
  private readonly byScript = new Map<AnyComponent, ScriptGroup>();
  private readonly listeners = new Map<EventType<unknown>, Map<RunningTask, Listener>>();

  /** Unlike the world's, it does not jump when a save loads. */
  readonly clock: { stepCount: number; readonly fixedStep: number };

  constructor(private readonly world: World) {
    this.clock = { stepCount: 0, fixedStep: world.time.fixedStep };
  }

  attach(script: AnyComponent, entity: Entity): void {
    let group = this.byScript.get(script);
    if (!group) {
      group = new ScriptGroup(this, this.world, script);
      this.byScript.set(script, group);
      this.groups.push(group);
      this.groups.sort((a, b) => a.script.id - b.script.id);
    }
    const instance = group.attach(entity);
    if (instance) this.waking.push(instance);
  }

  /** Ends a script that is removed, or that goes before any remove hook could run. */
  forget(script: AnyComponent, entity: Entity): void {
    this.byScript.get(script)?.detach(entity);
  }

  instancesOn(entity: Entity): ScriptInstance[] {
    return this.groups.flatMap((group) => group.byEntity[entity] ?? []);
  }

  /** A contact also reaches a script whose entity the other side has just destroyed. */
  send(target: Entity, event: EventType<unknown>, payload: unknown, isContact = false): void {
    for (const instance of this.instancesOn(target)) {
      instance.wake();
      const waiting = instance.tasks.filter((task) => task.awaited === event);
      instance.handle(event, payload, isContact);
      for (const task of waiting) {
        if (task.awaited === event) instance.resume(task, payload);
      }
    }
  }

  /** Notes what a task has just begun to wait for. */
  listen(instance: ScriptInstance, task: RunningTask): void {
    if (!task.awaited) return;
    const listeners = this.listeners.get(task.awaited) ?? new Map<RunningTask, Listener>();
    const since = eventCountOf(this.world, task.awaited);
    this.listeners.set(task.awaited, listeners.set(task, { instance, since }));
  }

  step(): void {
    this.prepare();
    this.clock.stepCount++;
    this.deliverEmitted();
    for (const group of [...this.groups]) group.update("fixedUpdate", this.world.time.delta);
    this.resumeTasks();
  }

  frame(): void {
    this.prepare();
    for (const group of [...this.groups]) group.update("update", this.world.time.delta);
  }

  private prepare(): void {
    for (const group of this.groups) group.sweep();
    for (const instance of this.waking) instance.wake();
    this.waking.length = 0;
  }

  private resumeTasks(): void {
    const { busy } = this;
    for (let index = 0; index < busy.length; index++) {
      const instance = busy[index];
      if (!instance) continue;
      let hasFinished = false;
      for (const task of instance.tasks) {
        if (task.isDue) instance.resume(task);
        hasFinished ||= task.isDone;
      }
      if (hasFinished) instance.tasks = instance.tasks.filter((task) => !task.isDone);
      instance.isBusy = instance.tasks.length > 0;
      if (!instance.isBusy) busy[index] = undefined;
    }
    let count = 0;
    for (const instance of busy) {
      if (instance) busy[count++] = instance;
    }
    busy.length = count;
  }

  private deliverEmitted(): void {
    for (const [event, listeners] of this.listeners) {
      for (const task of listeners.keys()) {
        if (task.awaited !== event) listeners.delete(task);
      }
    }
    const { world } = this;
    for (const event of eventTypesIn(world)) {
      const payloads = isAddressed(event) ? [] : readEventsApart(world, event);
      const first = eventCountOf(world, event) - payloads.length;
      for (const [index, payload] of payloads.entries())
        this.broadcast(event, payload, first + index);
    }
  }

  private broadcast(event: EventType<unknown>, payload: unknown, serial: number): void {
    for (const { behaviour, instances } of [...this.groups]) {
      if (!behaviour.handlers.has(event)) continue;
      for (const instance of instances) {
        if (!instance.needsRun) instance.handle(event, payload);
      }
    }
    for (const [task, listener] of [...(this.listeners.get(event) ?? [])]) {
      if (task.awaited !== event || listener.since > serial) continue;
      listener.instance.resume(task, payload);
      // If it waits for this event again, it hears the rest of the batch.
      if (task.awaited === event) this.listeners.get(event)?.set(task, listener);
    }
  }
}

export const Scripts = defineResource("Scripts", (world) => new ScriptRunner(world));

/** Calls the handlers of the target's scripts, at once. Nothing happens if it has none. */
export function send(world: World, target: Entity, message: EventType<void>): void;
export function send<Payload>(
  world: World,
  target: Entity,
  message: EventType<Payload>,
  payload: NoInfer<Payload>,
): void;
export function send(
  world: World,
  target: Entity,
  message: EventType<unknown>,
  payload?: unknown,
): void {
  world.resource(Scripts).send(target, message, payload);
}
