// What every bundler makes of the engine's files that are not plain modules.
// This folder is JavaScript, as Node runs no TypeScript from node_modules.
import { readFile } from "node:fs/promises";

export const WGSL = /\.wgsl$/;
export const KERNEL = /[\\/]kernel[\\/][\w-]+\.wasm$/;
export const DRACO_DECODER = /draco_decoder_gltf_nodejs\.js$/;

/** @param {Uint8Array} bytes */
function encodingOf([first, second]) {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return "utf-16be";
  return "utf-8";
}

/**
 * Reads a file as the engine's `decodeText` would, which Node cannot import.
 * @param {string} path
 */
export async function readText(path) {
  const bytes = await readFile(path);
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** @param {string} wgsl */
const shorten = (wgsl) =>
  wgsl
    .replace(/^ +| *\/\/.*/gm, "")
    .replace(/^[^#\n].*/gm, (line) =>
      line.replace(/(?<=[,;:{(]) +| +(?=[{}])|(?<=[\w)\]]) ([-+*/=]|[-+*/<>=!]=) (?=[\w(])/g, "$1"),
    );

/**
 * A release drops comments and spaces, but keeps every line's number.
 * @param {string} path
 * @param {boolean} isRelease
 */
export async function readWgsl(path, isRelease) {
  const source = await readText(path);
  return isRelease ? shorten(source) : source;
}

/**
 * The Draco decoder reaches for Node's modules, but only when it runs under Node.
 * @param {string} path
 */
export async function readDracoDecoder(path) {
  const source = await readFile(path, "utf8");
  return source.replace(/require\("node:\w+"\)/g, "undefined");
}

/**
 * A module of a file's bytes, in hex. Base64, the bundlers' own choice, splits bytes unevenly and
 * so hides their repeats from gzip.
 * @param {string} path
 */
export async function bytesModule(path) {
  const pairs = `"${await readFile(path, "hex")}".match(/../g)`;
  return `export default Uint8Array.from(${pairs}, (pair) => parseInt(pair, 16));`;
}
