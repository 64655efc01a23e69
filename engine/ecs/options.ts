// Schemas also describe things that are not components, such as materials and settings.
import { type Inputs, parseValues, type Schema, type Values } from "./component.ts";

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
