#!/usr/bin/env bun
import manifest from "../../../package.json" with { type: "json" };
import { describe, messageOf } from "../../ecs/messages.ts";
import { build } from "./build.ts";
import { formatTable, runCommand } from "./command.ts";
import { dev } from "./dev.ts";
import { inspect } from "./inspect.ts";
import { render } from "./render.ts";

const COMMANDS = [dev, build, render, inspect];

async function main([name, ...args]: string[]): Promise<void> {
  if (name === "--version") {
    console.log(manifest.version);
    return;
  }
  if (name === undefined || ["--help", "-h", "help"].includes(name)) {
    const table = formatTable(COMMANDS.map((command) => [command.name, command.summary]));
    console.log(`Usage: minamo COMMAND [options]\n\n${table}\n\nEach command has --help.`);
    return;
  }
  const command = COMMANDS.find((candidate) => candidate.name === name);
  if (!command) throw new Error(`There is no command ${describe(name)}. See minamo --help.`);
  await runCommand(command, args);
}

let exitCode = 0;
try {
  await main(process.argv.slice(2));
} catch (error) {
  process.stderr.write(`minamo: ${messageOf(error)}\n`);
  exitCode = 1;
}
// An open GPU device would keep the process alive.
process.stdout.write("", () => process.exit(exitCode));
