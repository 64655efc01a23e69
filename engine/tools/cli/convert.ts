import { Assets } from "../../assets/asset-cache.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import {
  encodeMotion,
  MOTION_OPTIONS,
  motionOf,
  outputPath,
  protectInput,
} from "./motion-files.ts";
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
    await protectInput(file, out);
    await writeWhole(out, await encodeMotion(out, motionOf(model, args)));
  },
};
