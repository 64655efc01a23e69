import { existsSync } from "node:fs";
import { cp, mkdir, rename, rm } from "node:fs/promises";
import { join, resolve } from "node:path";
import { bundleSite } from "../dev-server/bundle.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";

export const build: Command = {
  name: "build",
  summary: "Write a game to dist/ as a static site that works under any path.",
  operands: ["[DIR]"],
  options: {},
  async run(args) {
    const folder = resolve(args.operands[0] ?? ".");
    const { files, errors } = await bundleSite(folder, "release");
    if (errors.length > 0) throw new Error(errors.join("\n"));

    // The old site stays until the new one is complete.
    const site = join(folder, "dist");
    const draft = `${site}.${process.pid}.tmp`;
    try {
      await mkdir(draft);
      const assets = join(folder, "public");
      if (existsSync(assets)) await cp(assets, draft, { recursive: true, dereference: true });
      for (const [path, file] of files) {
        await writeWhole(join(draft, path), new Uint8Array(await file.arrayBuffer()));
      }
      await rm(site, { recursive: true, force: true });
      await rename(draft, site);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
    console.log(`Built ${site}`);
  },
};
