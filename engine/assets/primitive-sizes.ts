import { describe } from "../ecs/messages.ts";
import { consoleLog, warnOfUnknown } from "../ecs/unknown-options.ts";

/** A primitive's arguments: its sizes by name, any of which may be left out. */
export type Sizes<Option extends string> = [sizes?: Partial<Record<Option, number>>];

export interface Recipe<Option extends string = string> {
  readonly name: string;
  readonly sizes: Record<Option, number>;
}

function isValid(option: string, size: unknown): boolean {
  if (option === "segments") return Number.isInteger(size) && (size as number) >= 1;
  return Number.isFinite(size) && (size as number) >= 0;
}

/** Other engines take sizes in a row, each in an order of its own, so the reading is told. */
function nameInOrder(call: string, options: string[], row: unknown[]): object {
  const named = options
    .map((option, index) => [option, row[index]] as const)
    .filter(([option, size]) => isValid(option, size));
  const written = named.map(([option, size]) => `${option}: ${size}`).join(", ");
  const reading = `Its arguments were read as ${call}({ ${written} })`;
  consoleLog.warn(`${call} takes its sizes by name: { ${options.join(", ")} }. ${reading}.`);
  return Object.fromEntries(named);
}

/** A default that is a name stands for the size of that earlier option. */
export function recipeOf<Option extends string>(
  name: string,
  defaults: Record<Option, number | NoInfer<Option>>,
  given: readonly unknown[],
): Recipe<Option> {
  const options = Object.keys(defaults) as Option[];
  const [first = {}] = given;
  const isNamed = typeof first === "object" && first !== null && !("length" in first);
  const row = typeof first === "object" && !isNamed ? Array.from((first ?? []) as []) : [...given];
  const inputs = (isNamed ? first : nameInOrder(`${name}Mesh`, options, row)) as Recipe["sizes"];
  warnOfUnknown(`${name}Mesh`, inputs, options);

  const sizes = {} as Record<Option, number>;
  for (const option of options) {
    const usual: number | Option = defaults[option];
    const { [option]: size = typeof usual === "number" ? usual : sizes[usual] } = inputs;
    if (!isValid(option, size)) {
      const expected = option === "segments" ? "a whole number, at least 1" : "0 or more";
      throw new Error(`A ${name}'s ${option} must be ${expected}, not ${describe(size)}.`);
    }
    sizes[option] = size;
  }
  return { name, sizes };
}
