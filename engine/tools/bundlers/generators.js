// A terrain's module gets, as its `import.meta.url`, the address of a bundle of itself alone.
import { fileURLToPath } from "node:url";

export const GENERATOR = /\.generator\.m?[jt]s$/;

/** A worker needs only `defineGenerator` of the engine, so it gets this file for `minamo/voxel`. */
export const WORKER_SIDE = fileURLToPath(new URL("../../voxel/generator.ts", import.meta.url));

/** As long as `import.meta.url`, so that source maps stay true. */
export const WORKER_URL = "minamoWorkerUrl";

/**
 * A site may have files of the same ending that are no terrains.
 * @param {string} source
 */
export const isTerrain = (source) => source.includes("defineGenerator");

/**
 * A statement that declares `WORKER_URL`.
 * @param {string} bundle
 */
export function declareWorkerUrl(bundle) {
  const blob = `new Blob([${JSON.stringify(bundle)}], { type: "text/javascript" })`;
  return `const ${WORKER_URL} = URL.createObjectURL(${blob});`;
}

/** @param {string} source */
export const readingWorkerUrl = (source) => source.replaceAll("import.meta.url", WORKER_URL);

/**
 * The module with its worker's bundle in it. Every line keeps its number.
 * @param {string} source
 * @param {string} bundle
 */
export const withWorker = (source, bundle) => declareWorkerUrl(bundle) + readingWorkerUrl(source);
