import type { Trs } from "../math/trs.ts";
import type { Armature } from "./armature.ts";
import type { Clip } from "./clip.ts";
import type { Material } from "./material.ts";
import type { Mesh } from "./mesh.ts";
import type { Skeleton } from "./skeleton.ts";
import type { AnySurfaceType } from "./surface.ts";
import type { Image } from "./texture.ts";

export interface ModelPart {
  readonly mesh: Mesh;
  readonly material: Material;
}

export interface ModelNode {
  readonly name: string;
  /** An earlier node's index, or −1. */
  readonly parent: number;
  readonly transform: Trs;
  /** Its row in the skeleton, or −1. */
  readonly row: number;
  /** It is one of a skin's joints. */
  readonly isJoint: boolean;
  /** It is a joint, or a clip moves it. */
  readonly isMoving: boolean;
  readonly parts: readonly ModelPart[];
  /** An index into the armature's skins, or −1. */
  readonly skin: number;
  /** The first of the armature's morph slots that the parts use, or −1. */
  readonly firstMorph: number;
  /** Values by component name: the node's camera, its light and its `extras.components`. */
  readonly components: Readonly<Record<string, unknown>>;
}

/** A loaded model file. The `Model` component makes entities from it. */
export interface ModelAsset {
  readonly src: string;
  readonly nodes: readonly ModelNode[];
  readonly clips: readonly Clip[];
  /** Its joints and animated nodes, with what they hang from. */
  readonly skeleton: Skeleton;
  /** Missing when nothing in the file can move. */
  readonly armature: Armature | undefined;
  readonly warnings: readonly string[];
}

/** Lets every instance of the model play a clip that was made for its skeleton. */
export function addClip(model: ModelAsset, clip: Clip): void {
  if (!model.armature) throw new Error(`${model.src} has no skeleton to play "${clip.name}" on.`);
  model.armature.addClip(clip);
}

/** What reading a model's file takes. */
export interface FileContext {
  readonly src: string;
  /** Reads a file that the model names, relative to the model. */
  readLinked(uri: string): Promise<Uint8Array>;
  readBundled(path: string): Promise<Uint8Array>;
  decodeImage(bytes: Uint8Array): Promise<Image>;
  /** `message` follows the file's name. */
  warn(message: string): void;
}

/** What a model loader may ask of the cache. */
export interface LoadContext extends FileContext {
  /** Undefined if the game has no such surface, or if `isLeftOut`. */
  fetchSurface(name: string, parameters?: unknown): Promise<AnySurfaceType | undefined>;
  /** Readies the components that the nodes name. */
  prepareComponents(tables: readonly unknown[]): Promise<void>;
  /** Whether the name is of a feature that the app goes without, so that no warning is due. */
  isLeftOut(name: string): boolean;
}
