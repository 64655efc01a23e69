import { realpath } from "node:fs/promises";
import { Assets } from "../../assets/asset-cache.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import { encodeMotion, MOTION_OPTIONS, motionOf, outputPath } from "./motion-files.ts";
import { openEmptyGame } from "./open-file.ts";

export const convert: Command = {
  name: "convert",
  summary: "Write a file's skeleton and one clip as .bvh or .glb.",
  operands: ["FILE"],
  options: MOTION_OPTIONS,
  async run(args) {
    const [file] = args.operands;
    const out = outputPath(args);
    const { world } = await openEmptyGame();
    const model = await world.resource(Assets).loadModel(file);
    if (await isSameFile(file, out))
      throw new Error(`--out would replace ${file}, and lose all but one clip of it.`);
    await writeWhole(out, await encodeMotion(out, motionOf(model, args)));
  },
};

async function isSameFile(first: string, second: string): Promise<boolean> {
  const [a, b] = await Promise.all([first, second].map((path) => realpath(path).catch(() => path)));
  return a === b;
}
