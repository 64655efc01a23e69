import { reduceKeys } from "../../animation/edit-clip.ts";
import { Assets, isBvh } from "../../assets/asset-cache.ts";
import { convertModel } from "../convert/convert-model.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import {
  encodeMotion,
  isGlb,
  MOTION_OPTIONS,
  motionOf,
  outputPath,
  protectInput,
} from "./motion-files.ts";
import { openEmptyGame } from "./open-file.ts";

export const convert: Command = {
  name: "convert",
  summary: "Write a model or a motion as .glb, or its skeleton and a clip as .bvh.",
  operands: ["FILE"],
  options: {
    ...MOTION_OPTIONS,
    clip: {
      value: "NAME",
      help: "The one clip to keep, by name or by number from 0. A .bvh takes the first.",
    },
    optimize: { help: "Weld vertices, reduce keys and compress." },
  },
  async run(args) {
    const [file] = args.operands;
    const out = outputPath(args);
    const optimize = args.flag("optimize");
    await protectInput(file, out);
    if (isGlb(out) && !isBvh(file)) {
      const { glb, warnings } = await convertModel(file, { optimize, clip: args.text("clip") });
      for (const warning of warnings) process.stderr.write(`warning: ${warning}\n`);
      return writeWhole(out, glb);
    }
    const { world } = await openEmptyGame();
    const { skeleton, clip } = motionOf(await world.resource(Assets).loadModel(file), args);
    await writeWhole(
      out,
      await encodeMotion(out, { skeleton, clip: optimize ? reduceKeys(clip) : clip }),
    );
  },
};
