import type { World } from "../../ecs/world.ts";
import type { View } from "../view.ts";

interface Common {
  readonly name: string;
  /** One for the whole frame, rather than one for each view. */
  readonly shared?: boolean;
}

/** Names a texture that passes hand to each other. The graph owns the memory. */
export interface TextureHandle extends Common {
  readonly kind: "texture";
  /** `"display"` is the format of the canvas or captured picture. */
  readonly format: GPUTextureFormat | "display";
  /** Lets compute shaders write to it. */
  readonly storage?: boolean;
  /** In pixels. The default is the view's size. */
  size?(view: View, world: World): readonly [width: number, height: number, layers?: number];
}

/** Names a storage buffer that passes hand to each other. It starts each frame with stale data. */
export interface BufferHandle extends Common {
  readonly kind: "buffer";
  /** The fewest bytes that it may have. */
  size(view: View, world: World): number;
}

export type ResourceHandle = TextureHandle | BufferHandle;

/** Declares a texture that passes hand on. It keeps nothing between frames. */
export function defineTexture(
  name: string,
  description: Omit<TextureHandle, "name" | "kind">,
): TextureHandle {
  return { ...description, name, kind: "texture" };
}

/** Declares a storage buffer that passes hand on. It keeps nothing between frames. */
export function defineBuffer(
  name: string,
  description: Omit<BufferHandle, "name" | "kind">,
): BufferHandle {
  return { ...description, name, kind: "buffer" };
}

export function isHandle(value: unknown): value is ResourceHandle {
  const kind = (value as ResourceHandle | undefined)?.kind;
  return kind === "texture" || kind === "buffer";
}

/** The finished picture, sRGB-encoded. A pass that nothing here depends on is dropped. */
export const Output = defineTexture("output", { format: "display" });
