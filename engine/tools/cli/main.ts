#!/usr/bin/env bun
import { join, relative } from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { describe, messageOf } from "../../ecs/messages.ts";
import { bake } from "./bake.ts";
import { build } from "./build.ts";
import { formatTable, runCommand } from "./command.ts";
import { convert } from "./convert.ts";
import { dev } from "./dev.ts";
import { inspect } from "./inspect.ts";
import { render } from "./render.ts";
import { retarget } from "./retarget.ts";
import { TEXTURE_COMMANDS } from "./texture.ts";

const COMMANDS = [dev, build, bake, render, inspect, retarget, convert, ...TEXTURE_COMMANDS];

const ENGINE_FOLDER = join(import.meta.dir, "../..");

/** Where the game's own code was when the error began, if it was involved. */
function placeInUserCode(error: unknown): string {
  if (!(error instanceof Error)) return "";
  const places = error.stack?.match(/(?<=[( ])(?:[A-Z]:|\/)[^()\n]*\.[jt]sx?:\d+/g) ?? [];
  const own = places.find(
    (place) => !place.startsWith(ENGINE_FOLDER) && !place.includes("node_modules"),
  );
  return placeInUserCode(error.cause) || (own ? ` (at ${relative(".", own)})` : "");
}

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version") {
    console.log(manifest.version);
    return;
  }
  const isHelp = (word?: string): boolean =>
    word === undefined || ["--help", "-h", "help"].includes(word);
  const group = COMMANDS.filter((command) => command.name.startsWith(`${name} `));
  if (isHelp(name) || (group.length > 0 && isHelp(args[0]))) {
    const table = formatTable(
      (isHelp(name) ? COMMANDS : group).map((command) => [command.name, command.summary]),
    );
    console.log(`Usage: minamo COMMAND [options]\n\n${table}\n\nEach command has --help.`);
    return;
  }
  const whole = group.length > 0 ? `${name} ${args.shift()}` : name;
  const command = COMMANDS.find((candidate) => candidate.name === whole);
  if (!command) throw new Error(`There is no command ${describe(whole)}. See minamo --help.`);
  await runCommand(command, args);
}

/** An open GPU device would keep the process alive. */
function exit(code: number): void {
  process.stdout.write("", () => process.exit(code));
}

function fail(error: unknown): void {
  process.stderr.write(`minamo: ${messageOf(error)}${placeInUserCode(error)}\n`);
  exit(1);
}

process.on("unhandledRejection", fail);
main(process.argv.slice(2)).then(() => exit(0), fail);
