import { decodeText } from "../../../assets/decode-text.ts";
import type { Source } from "../assimp.ts";
import type { LinkedFiles } from "../linked-files.ts";

export interface Input {
  readonly path: string;
  readonly bytes: Uint8Array;
  readonly files: LinkedFiles;
  warn(message: string): void;
}

/** A clip that is read by itself, and then joined to the model by its nodes' names. */
export interface ClipSource {
  readonly name: string;
  readonly source: Source;
  /** Seconds, if it is only a stretch of its keys. */
  readonly range?: readonly [number, number];
}

/** A file made fit for assimp, and what must be put right afterwards. */
export interface Prepared {
  readonly source: Source;
  readonly clips?: readonly ClipSource[];
  /** The names of the nodes that the file calls joints, for when no skin says so. */
  readonly joints?: ReadonlySet<string>;
  /** Meshes without normals get smooth ones. */
  readonly isSmooth?: boolean;
  /** Animations that move different things are parts of one clip. */
  readonly joinsAnimations?: boolean;
  /** Column-major, from the file's axes and units to Y up and metres. */
  readonly correction?: number[];
}

export interface Format {
  readonly title: string;
  prepare(input: Input): Prepared;
}

/** Assimp's writer refuses a clip with the name of a node or of another clip, so a format may tag it. */
export const taggedClipName = (name: string, number: number): string => `${name}~clip${number}~`;
export const untaggedClipName = (name: string): string => name.replace(/~clip\d+~/g, "");

export const utf8 = (text: string): Uint8Array => new TextEncoder().encode(text);

/** With plain line ends and spaces, however it was saved. */
export function plainText(bytes: Uint8Array, warn: Input["warn"]): string {
  const text = decodeText(bytes, warn)
    .replace(/\r\n?/g, "\n")
    .replace(/[\u00a0\u202f]/g, " ");
  return `${text.replaceAll("\x1a", "").replaceAll("\0", "").trim()}\n`;
}
