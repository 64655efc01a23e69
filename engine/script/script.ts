import {
  type AnyComponent,
  type Component,
  type ComponentOptions,
  defineComponent,
  type Schema,
} from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import type { EventType } from "../ecs/events.ts";
import { describe, quoteAll } from "../ecs/messages.ts";
import { Transform } from "../transform/transform.ts";
import {
  type Collision,
  CollisionEntered,
  CollisionExited,
  type Touch,
  TriggerEntered,
  TriggerExited,
} from "./contacts.ts";
import { scriptPlugin } from "./plugin.ts";
import { Scripts } from "./runner.ts";
import type { ScriptApi, Self } from "./self.ts";
import type { Coroutine } from "./waits.ts";

export interface ScriptHooks<Own> {
  /** Components that are added along with the script. It always brings a Transform. */
  readonly requires?: readonly AnyComponent[];
  /** Once in the entity's life, before the other hooks. Loading a save does not repeat it. */
  start?(self: Own): void;
  /**
   * The place for timers and coroutines, and may be one itself. It runs after `start`, and from the
   * top again once a save has loaded or the script has been hot-swapped.
   */
  run?(self: Own): Coroutine<unknown> | unknown;
  /** Each fixed step. */
  fixedUpdate?(self: Own, delta: number): void;
  /** Each frame. */
  update?(self: Own, delta: number): void;
  /** When a script that has started is removed, or its entity is destroyed. */
  destroy?(self: Own): void;
  collisionEnter?(self: Own, other: Entity, collision: Collision): void;
  collisionExit?(self: Own, other: Entity): void;
  triggerEnter?(self: Own, other: Entity): void;
  triggerExit?(self: Own, other: Entity): void;
}

export type Handler = (self: ScriptApi, payload: unknown) => unknown;

/** One version of a script's code. */
export interface Behaviour extends ScriptHooks<ScriptApi> {
  readonly handlers: Map<EventType<unknown>, Handler[]>;
}

/** A component with behaviour, from `defineScript`. */
export interface Script<S extends Schema> extends Component<S> {
  /** Handles a message that is sent to the entity, or emitted to all. It may be a coroutine. */
  on<Payload>(
    message: EventType<Payload>,
    handler: (self: Self<S>, payload: Payload) => Coroutine<unknown> | unknown,
  ): Script<S>;
}

/** The type of a script's `self`, for helper functions: `SelfOf<typeof Player>`. */
export type SelfOf<Type extends { schema: Schema }> = Self<Type["schema"]>;

const CONTACT_HOOKS = {
  collisionEnter: CollisionEntered,
  collisionExit: CollisionExited,
  triggerEnter: TriggerEntered,
  triggerExit: TriggerExited,
};
const HOOKS = ["start", "run", "fixedUpdate", "update", "destroy", ...Object.keys(CONTACT_HOOKS)];

function checkScript(name: string, schema: Schema, hooks: object): void {
  for (const reserved of ["entity", "world"]) {
    if (reserved in schema)
      throw new Error(`The script ${name} cannot have a property "${reserved}".`);
  }
  if (typeof hooks !== "object" || hooks === null) {
    throw new Error(`Write defineScript("${name}", { …properties }, { …hooks }).`);
  }
  for (const [hook, value] of Object.entries(hooks)) {
    if (hook === "requires") continue;
    const label = `The script ${name}'s "${hook}"`;
    if (!HOOKS.includes(hook)) throw new Error(`${label} is no hook. Use ${quoteAll(HOOKS)}.`);
    if (typeof value !== "function") {
      throw new Error(`${label} must be a function, not ${describe(value)}.`);
    }
    const kind: string = value[Symbol.toStringTag] ?? "";
    if (kind.startsWith("Async")) {
      throw new Error(
        `${label} cannot be async. To wait in game time, write *run(self) and yield*.`,
      );
    }
    if (kind && /pdate$|destroy/.test(hook)) throw new Error(`${label} cannot be a coroutine.`);
  }
}

/** Declares a component that has behaviour. Its fields are the properties of `self`. */
export function defineScript<S extends Schema>(
  name: string,
  properties: S,
  hooks: ScriptHooks<Self<NoInfer<S>>>,
): Script<S> {
  checkScript(name, properties, hooks);
  const behaviour: Behaviour = {
    ...(hooks as unknown as ScriptHooks<ScriptApi>),
    handlers: new Map(),
  };
  const handle = (message: EventType<unknown>, handler: Handler): void => {
    behaviour.handlers.set(message, [...(behaviour.handlers.get(message) ?? []), handler]);
  };
  for (const [hook, message] of Object.entries(CONTACT_HOOKS)) {
    const call = behaviour[hook as "collisionEnter"];
    if (call)
      handle(message, (self, touch) => call(self, (touch as Touch).other, touch as Collision));
  }

  const options: ComponentOptions<S> & { behaviour: Behaviour } = {
    behaviour,
    plugin: scriptPlugin,
    requires: [Transform, ...(hooks.requires ?? [])],
    onWrite: (world, entity) => world.resource(Scripts).attach(script as AnyComponent, entity),
    onErase: (world, entity) => world.resource(Scripts).forget(script as AnyComponent, entity),
  };
  const script: Script<S> = Object.assign(defineComponent(name, properties, options), {
    on(message: EventType<unknown>, handler: unknown): Script<S> {
      if (typeof message?.name !== "string" || typeof handler !== "function") {
        throw new Error(`${name}.on takes an event from defineEvent, and a function.`);
      }
      handle(message, handler as Handler);
      return script;
    },
  });
  return script;
}
