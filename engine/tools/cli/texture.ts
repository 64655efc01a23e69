import { formatOf, readImage, writeImage } from "../texture/image-files.ts";
import { runTextureJob } from "../texture/jobs.ts";
import { hasAlpha, levelsOf } from "../texture/raster.ts";
import type { Command } from "./command.ts";
import { protectInput } from "./motion-files.ts";

const MASK = {
  value: "FILE",
  help: "White marks what is measured. Default: what is not transparent.",
};

function textureCommand(tool: string, summary: string, options: Command["options"]): Command {
  return {
    name: `texture ${tool}`,
    summary,
    operands: ["IMAGE"],
    options: {
      out: { value: "FILE", help: "The .png, .jpg or .webp file to write. Required." },
      ...options,
    },
    async run(args) {
      const out = args.required("out");
      const format = formatOf(out);
      const images = {
        image: args.operands[0],
        template: options.template && args.required("template"),
        mask: args.text("mask"),
        templateMask: args.text("template-mask"),
      };
      for (const path of Object.values(images)) if (path) await protectInput(path, out);
      const [degree, blur, seed, scale] = ["degree", "blur", "seed", "scale"].map((name) =>
        args.amount(name),
      );
      const result = await runTextureJob(
        { tool, ...images, degree, blur, seed, scale, tiles: !args.flag("clamp") },
        readImage,
      );
      const lost = [
        format !== "png" && levelsOf(result) > 256 && "16 bits",
        format === "jpeg" && hasAlpha(result) && "alpha",
      ];
      for (const each of lost.filter(Boolean))
        process.stderr.write(`warning: ${out} cannot hold ${each}. PNG can.\n`);
      await writeImage(out, result);
    },
  };
}

export const TEXTURE_COMMANDS = [
  textureCommand("match", "Give an image the colours of another.", {
    template: { value: "FILE", help: "The image whose colours are wanted. Required." },
    mask: MASK,
    "template-mask": { value: "FILE", help: "The same for the template." },
    blur: { value: "N", help: "Measure both as blurred by N pixels." },
  }),
  textureCommand("flatten", "Remove uneven shading from an image.", {
    mask: MASK,
    degree: { value: "0..4", help: "Of the polynomial that is subtracted. Default 2." },
    blur: {
      value: "N",
      help: "Subtract a copy blurred by N pixels instead. With --degree, each sample's radius.",
    },
    seed: { value: "N", help: "Places the samples. Default 1." },
  }),
  textureCommand("derive", "Make a derivative map from a height map.", {
    scale: { value: "N", help: "Multiplies the slopes. Default 1." },
    clamp: { help: "The image does not tile." },
  }),
];
