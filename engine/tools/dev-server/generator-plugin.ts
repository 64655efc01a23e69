import { join } from "node:path";
import type { BunPlugin } from "bun";
import { decodeText } from "../../assets/decode-text.ts";

const GENERATOR = /\.generator\.m?[jt]s$/;
const WORKER_SIDE = join(import.meta.dir, "../../voxel/generator.ts");

/** A worker needs only `defineGenerator` of the engine. */
const lightEngine: BunPlugin = {
  name: "voxel worker",
  setup(build) {
    build.onResolve({ filter: /^minamo\/voxel$/ }, () => ({ path: WORKER_SIDE }));
  },
};

/** Gives a terrain's module, as its `import.meta.url`, the address of a bundle of itself alone. */
async function withWorkerAddress(path: string, source: string): Promise<string> {
  const { outputs } = await Bun.build({
    entrypoints: [path],
    target: "browser",
    minify: true,
    plugins: [lightEngine],
    throw: false,
  });
  // The page's own bundle tells of a syntax error.
  const code = JSON.stringify((await outputs[0]?.text()) ?? "");
  return source.replace(
    "import.meta.url",
    () => `URL.createObjectURL(new Blob([${code}], { type: "text/javascript" }))`,
  );
}

export const generatorPlugin: BunPlugin = {
  name: "voxel generators",
  setup(build) {
    build.onLoad({ filter: GENERATOR }, async ({ path }) => ({
      loader: "ts",
      contents: await withWorkerAddress(
        path,
        decodeText(await Bun.file(path).bytes(), () => {}),
      ),
    }));
  },
};
