import { declare } from "./definitions.ts";
import type { Entity } from "./entity.ts";
import type { Field } from "./field.ts";
import { describe, didYouMean, quoteAll } from "./messages.ts";
import { Declarations } from "./names.ts";
import type { AnyPlugin } from "./plugins.ts";
import { consoleLog, warnOfUnknown } from "./unknown-options.ts";
import type { World } from "./world.ts";

/** Fields by name. */
export type Schema = Record<string, Field>;

/** A component's fields as `world.get` returns them. */
export type Values<S extends Schema> = { [Name in keyof S]: ReturnType<S[Name]["read"]> };
/** A component's fields as they are written; any may be left out. */
export type Inputs<S extends Schema> = { [Name in keyof S]?: S[Name]["default"] };
/** A component's arrays, one per field, indexed by entity. */
export type Store<S extends Schema> = {
  readonly [Name in keyof S]: ReturnType<S[Name]["createColumn"]>;
};

/** Field values that have been checked and put in their stored form. */
export type ParsedValues = Readonly<Record<string, unknown>>;

/** A component with values, ready for `world.spawn` or `world.add`. */
export interface ComponentValue {
  readonly type: AnyComponent;
  readonly values: ParsedValues;
}

/** What `defineComponent` takes besides the fields. */
export interface ComponentOptions<S extends Schema> {
  /** The named plugin that serves it, which is set up when a world first uses the component. */
  plugin?: AnyPlugin;
  /** Components that are added with their defaults when the entity lacks them. */
  readonly requires?: readonly AnyComponent[];
  /** Throws to refuse values before they are written. `entity` is `NO_ENTITY` in a spawn. */
  check?(world: World, entity: Entity, values: Partial<Values<S>>): void;
  /** Runs straight after `spawn`, `add` or `set` writes to the component. */
  onWrite?(world: World, entity: Entity): void;
  /** Undoes `onWrite`: at once on `remove`, and after every remove hook on `destroy`. */
  onErase?(world: World, entity: Entity): void;
  /** The entities in its fields never die before the holder, so they need no watching. */
  readonly diesWithReferences?: boolean;
  /** The engine derives it from other components, so files leave it out. */
  readonly derived?: boolean;
  /** Fields that only a game in play has, so saves hold them and scenes do not. */
  readonly inPlay?: readonly string[];
  /** The same for the whole of an entity that has the component. */
  readonly isEntityInPlay?: boolean;
  /** Supplies the arrays, for data that must live elsewhere, such as in WebAssembly memory. */
  createStore?(world: World): Store<S>;
}

/** A kind of component. Call it with values to get something to `spawn` or `add`. */
export interface Component<S extends Schema = Schema> {
  (values?: Inputs<S>): ComponentValue;
  readonly id: number;
  readonly name: string;
  /** It is the engine's, so a game's component may have the same name. */
  readonly isBuiltIn?: boolean;
  readonly schema: S;
  readonly defaults: ParsedValues;
  readonly options: ComponentOptions<S>;
}

/** A component of any schema. */
export interface AnyComponent {
  (): ComponentValue;
  readonly id: number;
  readonly name: string;
  readonly isBuiltIn?: boolean;
  readonly schema: Schema;
  readonly defaults: ParsedValues;
  readonly options: Omit<ComponentOptions<Schema>, "createStore"> & {
    createStore?(world: World): object;
  };
}

/** Checks `inputs` against a schema. `owner` names the component in errors. */
export function parseValues(owner: string, schema: Schema, inputs: unknown): ParsedValues {
  if (typeof inputs !== "object" || inputs === null || Array.isArray(inputs)) {
    throw new Error(`${owner} takes an object of fields, not ${describe(inputs)}.`);
  }
  const values: Record<string, unknown> = {};
  for (const name in inputs) {
    if (!Object.hasOwn(schema, name)) {
      const known = Object.keys(schema);
      const advice = `It has: ${quoteAll(known)}.${didYouMean(name, known)}`;
      throw new Error(`${owner} has no field "${name}". ${advice}`);
    }
    const input = (inputs as ParsedValues)[name];
    if (input === undefined) continue;
    values[name] = schema[name].parse(input);
    if (values[name] === undefined) {
      const { expected, custom } = schema[name];
      const given = (custom?.describe ?? describe)(input);
      throw new Error(`${owner}.${name} must be ${expected}, not ${given}.`);
    }
  }
  return values;
}

const OPTIONS = [
  "plugin",
  "requires",
  "check",
  "onWrite",
  "onErase",
  "diesWithReferences",
  "derived",
  "inPlay",
  "isEntityInPlay",
  "createStore",
];

let nextComponentId = 0;

export const declaredComponents = new Declarations<AnyComponent>();

/** Declares a component. With no schema it is a tag. Call the result to give it values. */
export function defineComponent<S extends Schema = Record<never, Field>>(
  name: string,
  schema: S = {} as S,
  options: ComponentOptions<S> = {},
): Component<S> {
  return createComponent(name, schema, options, false);
}

/** `defineComponent` for the engine, whose names never clash with a game's. */
export function defineBuiltInComponent<S extends Schema = Record<never, Field>>(
  name: string,
  schema: S = {} as S,
  options: ComponentOptions<S> = {},
): Component<S> {
  return createComponent(name, schema, options, true);
}

function createComponent<S extends Schema>(
  name: string,
  schema: S,
  options: ComponentOptions<S>,
  isBuiltIn: boolean,
): Component<S> {
  warnOfUnknown(`The component ${name}`, options, OPTIONS, ["behaviour"]);
  if (typeof name !== "string") consoleLog.warn("defineComponent takes a name before its fields.");
  for (const required of options.requires ?? []) {
    if (typeof required === "function") continue;
    consoleLog.warn(
      `${name} requires ${describe(required)}. Name components: requires: [Transform].`,
    );
  }
  const initial: Record<string, unknown> = {};
  for (const [fieldName, field] of Object.entries(schema)) {
    if (typeof field?.createColumn !== "function") {
      throw new Error(
        `${name}.${fieldName} must be a field such as f32(1), not ${describe(field)}.`,
      );
    }
    initial[fieldName] = field.default;
  }

  const withValues = (inputs: Inputs<S> = {}): ComponentValue => ({
    type: component as AnyComponent,
    values: parseValues(declaredComponents.nameOf(component), component.schema, inputs),
  });
  Object.defineProperty(withValues, "name", { value: name });
  const defaults = parseValues(name, schema, initial);
  // The options are copied, as components may share them and `servedBy` changes them.
  const parts = { id: nextComponentId++, isBuiltIn, schema, defaults, options: { ...options } };
  const created = Object.assign(withValues, parts);
  const component: Component<S> = declare("component", name, created);
  declaredComponents.add(component as AnyComponent);
  return component;
}
