// `minamo/vite`. Whatever is exported here is a promise.
import type { Plugin } from "vite";

/** Lets Vite serve and build a game. Put it in the config's `plugins`. */
export function minamo(): Plugin[];
