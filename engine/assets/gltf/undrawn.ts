// For a file that shows no mesh. Few do, so this is fetched on demand.
import type { LoadContext } from "../model-asset.ts";
import type { GltfFile } from "./gltf-file.ts";

/** Motions, skeletons and files of cameras, lights or components are meant to have no mesh. */
export function warnOfNothingToDraw(file: GltfFile, { warn }: LoadContext): void {
  const { meshes = [], animations = [], skins = [] } = file.json;
  const shown = file.sceneNodes();
  const hasOtherUse = shown.some((node) => {
    const { camera, extensions, extras } = file.nodes[node];
    return camera !== undefined || extensions?.KHR_lights_punctual || extras?.components;
  });
  if (shown.some((node) => file.meshOf(node))) {
    warn("it has nothing to draw: its meshes have no triangles.");
  } else if (meshes.length > 0) {
    warn("it has nothing to draw: none of its meshes is in its scene. Add them, and export again.");
  } else if (animations.length + skins.length === 0 && !hasOtherUse) {
    warn("it has nothing to draw: it holds no mesh.");
  }
}

/**
 * The joints of a motion that has no skin to list them: every tree in which something moves, less
 * its cameras and lights, and the still nodes that only hold it.
 */
export function jointsOfMotion(file: GltfFile): number[] {
  const { skins = [], animations = [] } = file.json;
  if (skins.length > 0) return [];
  const animated = new Set(
    animations.flatMap(({ channels = [] }) => channels.map(({ target }) => target.node)),
  );
  const childrenOf = (node: number): number[] => file.nodes[node].children ?? [];
  const isJoint = (node: number): boolean => {
    const { camera, extensions } = file.nodes[node];
    return camera === undefined && !extensions?.KHR_lights_punctual;
  };
  const topOf = (root: number): number => {
    let top = root;
    while (!animated.has(top)) {
      const branches = childrenOf(top).filter((child) => childrenOf(child).length > 0);
      if (branches.length !== 1) break;
      [top] = branches;
    }
    return top;
  };

  const joints = new Set<number>();
  for (const root of file.nodes.keys()) {
    if (!file.flatten([root]).some((node) => animated.has(node))) continue;
    joints.add(topOf(root));
  }
  for (const joint of joints) for (const child of childrenOf(joint)) joints.add(child);
  return file.flatten().filter((node) => (joints.has(node) || animated.has(node)) && isJoint(node));
}
