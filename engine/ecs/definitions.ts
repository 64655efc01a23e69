export type DefinitionKind =
  | "component"
  | "event"
  | "extension"
  | "set"
  | "resource"
  | "system"
  | "pass"
  | "shader"
  | "surface";

type Interceptor = <Definition extends object>(
  kind: DefinitionKind,
  name: string,
  definition: Definition,
) => Definition;

/** Hot swap sets `intercept`, so that a module which runs again gets its old definitions, updated. */
export const definitions: { intercept?: Interceptor } = {};

export const declare: Interceptor = (kind, name, definition) =>
  definitions.intercept?.(kind, name, definition) ?? definition;
