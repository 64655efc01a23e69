// `minamo/esbuild`. Whatever is exported here is a promise.
import type { Plugin } from "esbuild";

/** Lets esbuild bundle a game. Use it with `format: "esm"` and `splitting: true`. */
export function minamo(): Plugin;
