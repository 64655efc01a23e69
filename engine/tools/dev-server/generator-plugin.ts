import { join } from "node:path";
import type { BunPlugin } from "bun";
import { GENERATOR, withWorker } from "../bundlers/generators.js";
import { readText } from "../bundlers/sources.js";

const BUNDLER = join(import.meta.dir, "bundle-generator.ts");

function bundleWorker(path: string): Promise<string> {
  const { stdout } = Bun.spawn([process.execPath, BUNDLER, path]);
  return new Response(stdout).text();
}

export const generatorPlugin: BunPlugin = {
  name: "voxel generators",
  setup(build) {
    build.onLoad({ filter: GENERATOR }, async ({ path }) => ({
      loader: "ts",
      contents: withWorker(await readText(path), await bundleWorker(path)),
    }));
  },
};
