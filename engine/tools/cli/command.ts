import { parseArgs } from "node:util";
import { describe, messageOf } from "../../ecs/messages.ts";

export interface Option {
  /** Names the option's value in the help. Left out, the option is a switch. */
  readonly value?: string;
  readonly help: string;
}

export interface Command {
  readonly name: string;
  readonly summary: string;
  /** Such as `FILE`, or `[DIR]` if it may be left out. */
  readonly operands: readonly string[];
  readonly options: Readonly<Record<string, Option>>;
  run(args: Arguments): Promise<void>;
}

/** A command's operands and options, read with errors that name the option. */
export class Arguments {
  constructor(
    readonly operands: readonly string[],
    private readonly values: Record<string, unknown>,
  ) {}

  flag(name: string): boolean {
    return this.values[name] === true;
  }

  text(name: string): string | undefined {
    return this.values[name] as string | undefined;
  }

  required(name: string): string {
    const value = this.text(name);
    if (value) return value;
    throw new Error(`--${name} is required.`);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const value = this.text(name) as Choice | undefined;
    if (value === undefined || choices.includes(value)) return value;
    throw new Error(`--${name} must be one of ${choices.join(", ")}, not ${describe(value)}.`);
  }

  seconds(name: string): number | undefined {
    return this.amount(name, "a number of seconds");
  }

  amount(name: string, kind = "a number"): number | undefined {
    const value = this.text(name);
    if (value === undefined) return undefined;
    const amount = value.trim() === "" ? Number.NaN : Number(value);
    if (Number.isFinite(amount) && amount >= 0) return amount;
    throw new Error(`--${name} must be ${kind}, 0 or more, not ${describe(value)}.`);
  }
}

export function formatTable(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`.trimEnd()).join("\n");
}

function helpFor({ name, summary, operands, options }: Command): string {
  const rows = Object.entries(options).map(
    ([option, { value, help }]) => [`--${option} ${value ?? ""}`, help] as const,
  );
  const usage = ["Usage: minamo", name, ...operands, "[options]"].join(" ");
  return `${usage}\n\n${summary}\n\n${formatTable([...rows, ["--help", "Show this text."]])}`;
}

/** Otherwise `--time -1` would read as two options. */
function withNegativesJoined(args: readonly string[]): string[] {
  const joined: string[] = [];
  for (const arg of args) {
    const isValue = /^-\.?\d/.test(arg) && /^--[^=]+$/.test(joined.at(-1) ?? "");
    joined.push(isValue ? `${joined.pop()}=${arg}` : arg);
  }
  return joined;
}

export async function runCommand(command: Command, args: string[]): Promise<void> {
  if (args.includes("--help") || args.includes("-h")) {
    console.log(helpFor(command));
    return;
  }
  const hint = `See minamo ${command.name} --help.`;
  const options = Object.entries(command.options).map(
    ([name, { value }]) => [name, { type: value ? "string" : "boolean" }] as const,
  );
  let parsed: { positionals: string[]; values: Record<string, unknown> };
  try {
    parsed = parseArgs({
      args: withNegativesJoined(args),
      options: Object.fromEntries(options),
      allowPositionals: true,
    });
  } catch (error) {
    throw new Error(`${messageOf(error).split(/\.\s|\.$/)[0]}. ${hint}`);
  }

  const { positionals, values } = parsed;
  const missing = command.operands[positionals.length];
  if (missing && !missing.startsWith("[")) throw new Error(`${missing} is missing. ${hint}`);
  if (positionals.length > command.operands.length) {
    throw new Error(`Did not expect ${describe(positionals[command.operands.length])}. ${hint}`);
  }
  await command.run(new Arguments(positionals, values));
}
