import { join } from "node:path";
import type { BunPlugin } from "bun";
import { decodeText } from "../../assets/decode-text.ts";

const GENERATOR = /\.generator\.m?[jt]s$/;
const BUNDLER = join(import.meta.dir, "bundle-generator.ts");

/** Gives a terrain's module, as its `import.meta.url`, the address of a bundle of itself alone. */
async function withWorkerAddress(path: string): Promise<string> {
  const source = decodeText(await Bun.file(path).bytes(), () => {});
  const { stdout } = Bun.spawn([process.execPath, BUNDLER, path]);
  const code = JSON.stringify(await new Response(stdout).text());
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
      contents: await withWorkerAddress(path),
    }));
  },
};
