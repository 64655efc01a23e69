// Schemas also describe things that are not components, such as materials and settings.
import { type Inputs, parseValues, type Schema, type Values } from "./component.ts";
import { messageOf } from "./messages.ts";
import { consoleLog } from "./unknown-options.ts";

/** The given options, checked and in the form in which they are read. */
export function parseOptions<S extends Schema>(
  owner: string,
  schema: S,
  inputs: Inputs<S>,
): Partial<Values<S>> {
  const values = { ...parseValues(owner, schema, inputs) };
  for (const name in values) {
    if (schema[name].kind === "bool") values[name] = values[name] === 1;
  }
  return values as Partial<Values<S>>;
}

export function defaultValues<S extends Schema>(schema: S): Values<S> {
  const defaults = Object.entries(schema).map(([name, field]) => [name, field.default]);
  return parseOptions("A default", schema, Object.fromEntries(defaults)) as Values<S>;
}

interface OptionHolder {
  readonly values: Readonly<Record<string, unknown>>;
  set(options: object): void;
}

/** Lets a class's options be read and assigned by name. A bad value is warned of, and left out. */
export function addAccessors(prototype: OptionHolder, schema: Schema): void {
  for (const name in schema) {
    Object.defineProperty(prototype, name, {
      get(this: OptionHolder): unknown {
        return this.values[name];
      },
      set(this: OptionHolder, value: unknown): void {
        try {
          this.set({ [name]: value });
        } catch (error) {
          consoleLog.warn(messageOf(error));
        }
      },
    });
  }
}
