#!/usr/bin/env bun
import { messageOf } from "../ecs/messages.ts";
import { createGame } from "./create-game.ts";

const USAGE = `Usage: bun create minamo DIR [--no-install]

Makes a small playable game in DIR, which must be new or empty.`;

const args = process.argv.slice(2);
const folders = args.filter((arg) => arg !== "--no-install");

if (args.includes("--help") || args.includes("-h")) {
  console.log(USAGE);
} else if (folders.length !== 1 || folders[0].startsWith("-")) {
  process.stderr.write(`${USAGE}\n`);
  process.exitCode = 1;
} else {
  const [folder] = folders;
  const install = !args.includes("--no-install");
  try {
    await createGame(folder, { install });
    const steps = [
      `cd ${folder.includes(" ") ? `"${folder}"` : folder}`,
      install || "bun install",
      "bun dev",
    ];
    console.log(`Your game is ready.\n\n  ${steps.filter((step) => step !== true).join("\n  ")}\n`);
  } catch (error) {
    process.stderr.write(`create-minamo: ${messageOf(error)}\n`);
    process.exitCode = 1;
  }
}
