import { existsSync, lstatSync } from "node:fs";
import { cp, mkdir, rm } from "node:fs/promises";
import { join, relative } from "node:path";
import { isForeign } from "../../assets/asset-source.ts";
import { parseDocument } from "../../scene/files/read-document.ts";
import { convertModel } from "../convert/convert-model.ts";
import { bundleSite } from "../dev-server/bundle.ts";
import { isGameFile, realPath } from "../dev-server/game-modules.ts";
import { listTree } from "../dev-server/watcher.ts";
import { moveFile, removeFolder } from "../move-file.ts";
import { cannotWrite, writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import { checkLetterCase } from "./letter-case.ts";

const filesIn = (assets: string): string[] => listTree(assets, { followsLinks: true }).files;

function warn(warnings: readonly string[]): void {
  for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
}

/** Models of other formats ship as GLB, under the name by which a game asks for them. */
async function convertModels(assets: string, site: string): Promise<void> {
  for (const file of filesIn(assets).filter(isForeign)) {
    const copy = join(site, relative(assets, file));
    await rm(copy);
    if (existsSync(`${copy}.glb`)) continue;
    const { glb, warnings } = await convertModel(file);
    warn(warnings);
    await writeWhole(`${copy}.glb`, glb);
  }
}

/** Only their syntax: what they name is for the running game to judge. */
async function checkScenes(assets: string): Promise<void> {
  for (const file of filesIn(assets).filter((path) => /\.scene\.json$/i.test(path))) {
    await parseDocument(await Bun.file(file).bytes(), "scene", relative(".", file), () => {});
  }
}

/** The old folder is only set aside until the new one is in its place, as that move may fail. */
async function replaceFolder(folder: string, replacement: string): Promise<void> {
  if (!lstatSync(folder, { throwIfNoEntry: false })) return moveFile(replacement, folder);
  const old = `${folder}.${process.pid}.old.tmp`;
  await moveFile(folder, old);
  try {
    await moveFile(replacement, folder);
  } catch (error) {
    await moveFile(old, folder);
    throw error;
  }
  await removeFolder(old);
}

export const build: Command = {
  name: "build",
  summary: "Write a game to dist/ as a static site that works under any path.",
  operands: ["[DIR]"],
  options: {},
  async run(args) {
    const folder = realPath(args.operands[0] ?? ".");
    const { files, inputs, errors } = await bundleSite(folder, "release");
    const sources = inputs.filter((path) => isGameFile(folder, path));
    const letterCase = await checkLetterCase(folder, sources);
    warn(letterCase.warnings);
    // Where case matters the bundler refuses such a link too, but cannot say why.
    if (letterCase.errors.length > 0) throw new Error(letterCase.errors.join("\n"));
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
      await replaceFolder(site, draft).catch((error) => Promise.reject(cannotWrite(site, error)));
    } finally {
      await removeFolder(draft);
    }
    console.log(`Built ${site}\nIt needs a web server, and does not run from a file.`);
  },
};
