// What a release rewrites to make it smaller.
import type { BunPlugin } from "bun";
import { isEngine, LEAN_IMPORT, leanLibraries } from "../bundlers/lean-libraries.js";
import { bytesModule, KERNEL } from "../bundlers/sources.js";

export const leanPlugin: BunPlugin = {
  name: "lean libraries",
  setup(build) {
    const libraries = leanLibraries();
    build.onResolve({ filter: LEAN_IMPORT }, ({ path: name, importer }) => {
      const path = libraries.resolve(name, importer);
      return path ? { path, namespace: "lean" } : undefined;
    });
    build.onLoad({ filter: /./, namespace: "lean" }, ({ path }) => ({
      loader: "js",
      contents: libraries.sourceOf(path),
    }));
    build.onLoad({ filter: KERNEL }, async ({ path }) =>
      isEngine(path) ? { loader: "js", contents: await bytesModule(path) } : undefined,
    );
  },
};
