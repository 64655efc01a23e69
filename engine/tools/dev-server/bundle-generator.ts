// Prints the bundle of a terrain's module. Run as a process: a build within a build can deadlock.
import type { BunPlugin } from "bun";
import { WORKER_SIDE } from "../bundlers/generators.js";

const lightEngine: BunPlugin = {
  name: "voxel worker",
  setup(build) {
    build.onResolve({ filter: /^minamo\/voxel$/ }, () => ({ path: WORKER_SIDE }));
  },
};

const { outputs } = await Bun.build({
  entrypoints: [process.argv[2]],
  target: "browser",
  minify: true,
  plugins: [lightEngine],
  // The page's own bundle tells of a syntax error.
  throw: false,
});
await Bun.write(Bun.stdout, outputs[0] ?? "");
