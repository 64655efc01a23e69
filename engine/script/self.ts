import type { Material, MaterialOptions } from "../assets/material.ts";
import type { AnyComponent, Component, Inputs, Schema, Values } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { EventType } from "../ecs/events.ts";
import { describe, quoteAll } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import type { InputState } from "../input/input.ts";
import { inputOf } from "../input/sources.ts";
import type { Numbers } from "../math/types.ts";
import { labelOf } from "../transform/label.ts";
import { rotateX, rotateY, rotateZ, translate, turnTowards } from "../transform/motion.ts";
import { transformsHolding } from "../transform/world-space.ts";
import type { Task } from "./task.ts";
import { type TweenOptions, tween } from "./tween.ts";
import { subjectOf } from "./tween-subjects.ts";
import { type Coroutine, checkSeconds, isCoroutine, wait } from "./waits.ts";

/** What a script's `self` needs from whatever runs it. */
export interface ScriptHost {
  begin(coroutine: Coroutine<unknown>): Task;
  send(target: Entity, event: EventType<unknown>, payload: unknown): void;
}

export const host = Symbol("host");

/** What every script can do. A property of the same name hides a member, so none calls another. */
export class ScriptApi {
  readonly [host]: ScriptHost;
  #position: Float32Array | undefined;

  constructor(
    readonly world: World,
    readonly entity: Entity,
    scriptHost: ScriptHost,
  ) {
    this[host] = scriptHost;
  }

  /** The world's, unless the entity or one above it has an `InputSource`. */
  get input(): InputState {
    return inputOf(this.world, this.entity);
  }

  /** The Transform's own three numbers, in the parent's space: `self.position[1] += 1` moves it. */
  get position(): Float32Array {
    const { position } = transformsHolding(this.world, this.entity);
    this.#position ??= position.subarray(this.entity * 3, this.entity * 3 + 3);
    return this.#position;
  }

  set position(value: Numbers) {
    if (value?.length !== 3 || !Number.isFinite(value[0] + value[1] + value[2])) {
      throw new Error(`A position must be 3 finite numbers, not ${describe(value)}.`);
    }
    transformsHolding(this.world, this.entity).position.set(value, this.entity * 3);
  }

  translate(x: number, y: number, z: number): void {
    translate(this.world, this.entity, x, y, z);
  }

  rotateX(angle: number): void {
    rotateX(this.world, this.entity, angle);
  }

  rotateY(angle: number): void {
    rotateY(this.world, this.entity, angle);
  }

  rotateZ(angle: number): void {
    rotateZ(this.world, this.entity, angle);
  }

  /** Turns about Y, by `maxAngle` at most, so that +Z heads along (x, z). */
  turnTowards(x: number, z: number, maxAngle?: number): void {
    turnTowards(this.world, this.entity, x, z, maxAngle);
  }

  has(component: AnyComponent): boolean {
    return this.world.has(this.entity, component);
  }

  /** A copy of another component's values on this entity. */
  get<S extends Schema>(component: Component<S>): Values<S> {
    return this.world.get(this.entity, component);
  }

  set<S extends Schema>(component: Component<S>, values: Inputs<S>): void {
    this.world.set(this.entity, component, values);
  }

  destroy(): void {
    this.world.destroy(this.entity);
  }

  /** Calls the handlers of the target's scripts, at once. */
  send(target: Entity, message: EventType<void>): void;
  send<Payload>(target: Entity, message: EventType<Payload>, payload: NoInfer<Payload>): void;
  send(target: Entity, message: EventType<unknown>, payload?: unknown): void {
    this[host].send(target, message, payload);
  }

  /** Runs a coroutine: now up to its first wait, then in fixed steps. */
  run(coroutine: Coroutine<unknown> | (() => Coroutine<unknown>)): Task {
    return this[host].begin(typeof coroutine === "function" ? coroutine() : coroutine);
  }

  after(seconds: number, action: () => void): Task {
    checkSeconds(seconds);
    return this[host].begin(repeat(this[host], seconds, action, 1));
  }

  /** At most once a step. */
  every(seconds: number, action: () => void): Task {
    checkSeconds(seconds);
    return this[host].begin(repeat(this[host], seconds, action, Infinity));
  }

  /**
   * Moves a component's numbers, vectors, colours and rotations to `goals` over `seconds`. It takes
   * those fields over from any older tween.
   */
  tween<S extends Schema>(
    component: Component<S>,
    goals: Inputs<S>,
    seconds: number,
    options?: TweenOptions,
  ): Task;
  /** Moves a material's numbers and colours, for every entity that uses it. */
  tween(material: Material, goals: MaterialOptions, seconds: number, options?: TweenOptions): Task;
  tween(target: unknown, goals: object, seconds: number, options: TweenOptions = {}): Task {
    const { ease, entity = this.entity, ...unknown } = options;
    if (typeof options !== "object" || Object.keys(unknown).length > 0) {
      const given =
        typeof options === "object" ? quoteAll(Object.keys(unknown)) : describe(options);
      const owner = `A tween of ${labelOf(this.world, this.entity)}`;
      this.world.log.warn(`${owner} ignores ${given}. Its options are { ease, entity }.`);
    }
    const subject = subjectOf(this.world, entity, target as AnyComponent | Material);
    return this[host].begin(tween(this.world, subject, goals, seconds, ease));
  }
}

function* repeat(
  scriptHost: ScriptHost,
  seconds: number,
  action: () => unknown,
  times: number,
): Coroutine {
  for (let count = 0; count < times; count++) {
    yield* wait(seconds);
    const result = action();
    if (isCoroutine(result)) scriptHost.begin(result);
  }
}

/** A vector is the stored numbers themselves, so its parts can be written. */
type Property<Value, Storage> = Storage extends Float32Array
  ? Value extends readonly number[]
    ? { [part: number]: number; readonly length: number } & Iterable<number>
    : Value
  : Value;

/** A script's view of its entity: its properties, to read and write, and `ScriptApi`. */
export type Self<S extends Schema> = {
  -readonly [Name in keyof S]: Property<Values<S>[Name], ReturnType<S[Name]["createColumn"]>>;
} & ([keyof S & keyof ScriptApi] extends [never] ? ScriptApi : Omit<ScriptApi, keyof S>);
