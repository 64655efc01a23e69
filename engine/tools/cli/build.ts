import { existsSync } from "node:fs";
import { cp, mkdir, rename, rm } from "node:fs/promises";
import { join, relative, resolve } from "node:path";
import { isForeign } from "../../assets/asset-source.ts";
import { parseDocument } from "../../scene/files/read-document.ts";
import { convertModel } from "../convert/convert-model.ts";
import { bundleSite } from "../dev-server/bundle.ts";
import { listTree } from "../dev-server/watcher.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";

/** Models of other formats ship as GLB, under the name by which a game asks for them. */
async function convertModels(assets: string, site: string): Promise<void> {
  for (const file of listTree(assets).files.filter(isForeign)) {
    const copy = join(site, relative(assets, file));
    await rm(copy);
    if (existsSync(`${copy}.glb`)) continue;
    const { glb, warnings } = await convertModel(file);
    for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
    await writeWhole(`${copy}.glb`, glb);
  }
}

/** Only their syntax: what they name is for the running game to judge. */
async function checkScenes(assets: string): Promise<void> {
  for (const file of listTree(assets).files.filter((path) => /\.scene\.json$/i.test(path))) {
    await parseDocument(await Bun.file(file).bytes(), "scene", relative(".", file), () => {});
  }
}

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
      await checkScenes(assets);
      await convertModels(assets, draft);
      for (const [path, file] of files) {
        await writeWhole(join(draft, path), new Uint8Array(await file.arrayBuffer()));
      }
      await rm(site, { recursive: true, force: true });
      await rename(draft, site);
    } finally {
      await rm(draft, { recursive: true, force: true });
    }
    console.log(`Built ${site}\nIt needs a web server, and does not run from a file.`);
  },
};
