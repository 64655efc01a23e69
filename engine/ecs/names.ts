// The engine's names are kept apart from a game's, so that the engine can gain any name.

/** Begins the full name of whatever is the engine's. */
export const BUILT_IN = "minamo:";

/** The owner of what a plugin adds is that plugin's name. A game's own plugins have none. */
export const GAME = "";

export const isBuiltInName = (name: string): boolean => name.startsWith(BUILT_IN);

const tierOf = (owner: string): number => (owner === GAME ? 2 : Number(!isBuiltInName(owner)));

/** The engine's plugins come first, then other named ones, each by name, and last the game. */
export function compareOwners(a: string, b: string): number {
  return tierOf(a) - tierOf(b) || Number(a > b) - Number(a < b);
}

/** Something that files refer to by name. */
export interface Named {
  readonly name: string;
  readonly isBuiltIn?: boolean;
  readonly schema?: object;
}

export const fullNameOf = ({ name, isBuiltIn }: Named): string =>
  isBuiltIn ? BUILT_IN + name : name;

/** Whether it has every field that a file gives. */
export function fits({ schema = {} }: Named, fields: unknown): boolean {
  return Object.keys(fields ?? {}).every((field) => Object.hasOwn(schema, field));
}

/** The latest definitions of one kind, so that a file can name one that is not yet in use. */
export class Declarations<Definition extends Named> {
  readonly byFullName = new Map<string, Definition>();
  private readonly builtIn = new Map<string, Definition>();

  add(definition: Definition): void {
    if (definition.isBuiltIn) this.builtIn.set(definition.name, definition);
    this.byFullName.set(fullNameOf(definition), definition);
  }

  /**
   * What a file means by `name`: the game's `own`, or else the engine's. If the file's `fields` are
   * the engine's and not the game's, it dates from before the game took the name.
   */
  find(name: string, fields?: unknown, own = this.byFullName.get(name)): Definition | undefined {
    const builtIn = this.builtIn.get(name);
    if (!own || !builtIn) return own ?? builtIn;
    return !fits(own, fields) && fits(builtIn, fields) ? builtIn : own;
  }

  /** How files spell it: in full only where the short name is the game's. */
  nameOf(definition: Named): string {
    return this.byFullName.has(definition.name) ? fullNameOf(definition) : definition.name;
  }
}
