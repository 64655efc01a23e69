import { describe } from "../../ecs/messages.ts";
import { startDevServer } from "../dev-server/server.ts";
import type { Command } from "./command.ts";

function parsePort(text: string | undefined): number | undefined {
  if (!text) return undefined;
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new Error(`The port must be a number from 0 to 65535, not ${describe(text)}.`);
}

export const dev: Command = {
  name: "dev",
  summary: "Serve a game, and swap in its TypeScript and WGSL as they are saved.",
  operands: ["[DIR]"],
  options: {
    also: { value: "DIR", help: "Serve a second game too, under its folder's name." },
    port: { value: "N", help: "Default: PORT, else the first free one from 3000." },
  },
  async run(args) {
    const port = parsePort(args.text("port") ?? process.env.PORT);
    const server = await startDevServer({
      folder: args.operands[0] ?? ".",
      also: args.text("also"),
      port,
    });
    console.log(`Minamo is running at ${server.url}\nThe editor is at ${server.url}editor`);
    await new Promise(() => {});
  },
};
