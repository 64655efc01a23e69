// The process that `convertModel` starts.
import { readFileSync } from "node:fs";
import { Logger, WebIO } from "@gltf-transform/core";
import { ALL_EXTENSIONS } from "@gltf-transform/extensions";
import { isForeign } from "../../assets/asset-source.ts";
import { readDocument } from "../../assets/gltf/read-document.ts";
import { removeAnimation, writeBinary } from "../../assets/gltf/write-glb.ts";
import { messageOf, quoteAll } from "../../ecs/messages.ts";
import { decodeImage } from "../../platform/headless/images.ts";
import type { ConvertOptions, Outcome } from "./convert-model.ts";
import { importForeign } from "./import-foreign.ts";
import { LinkedFiles } from "./linked-files.ts";
import { optimize } from "./optimize.ts";
import { repair } from "./repair.ts";

async function convert({
  path,
  within,
  clip,
  ...options
}: ConvertOptions & { path: string }): Promise<Outcome> {
  const warnings = new Set<string>();
  const warn = (message: string): void => void warnings.add(message);
  const io = new WebIO()
    .registerExtensions(ALL_EXTENSIONS)
    .setLogger(new Logger(Logger.Verbosity.SILENT));
  const files = new LinkedFiles(path, within);
  const bytes = readFileSync(path);
  const context = {
    src: path,
    readLinked: async (uri: string) =>
      files.read(uri) ?? Promise.reject(new Error("the file was not found")),
    readBundled: (file: string) => Bun.file(file).bytes(),
    decodeImage,
    warn,
  };
  if (!isForeign(path) && !/\.gl(b|tf)$/i.test(path)) {
    throw new Error("it is no .obj, .dae, .3ds, .fbx, .md5mesh, .md5anim, .gltf or .glb file");
  }
  const document = isForeign(path)
    ? await importForeign({ path, bytes, files, io, warn })
    : (await readDocument(bytes, context, io)).document;
  repair(document, warn);

  const animations = document.getRoot().listAnimations();
  if (clip !== undefined) {
    const kept = animations.find((each) => each.getName() === clip) ?? animations[Number(clip)];
    if (!kept)
      throw new Error(
        `it has no clip "${clip}". Its clips: ${quoteAll(animations.map((each) => each.getName()))}`,
      );
    for (const animation of animations) if (animation !== kept) removeAnimation(animation);
  }
  if (options.optimize) await optimize(document, io);
  await Bun.write(Bun.stdout, await writeBinary(document, io));
  return { warnings: [...warnings] };
}

// Libraries must not write among the GLB's bytes.
for (const name of ["log", "info", "debug"] as const) console[name] = () => {};
const outcome = await convert(JSON.parse(process.argv[2])).catch((error) => ({
  fault: messageOf(error),
}));
await Bun.write(Bun.stderr, `\n${JSON.stringify(outcome)}\n`);
process.exit(0);
