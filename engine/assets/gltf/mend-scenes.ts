// Few files need this, so it is fetched on demand.
import type { GLTF } from "@gltf-transform/core";
import type { FileContext } from "../model-asset.ts";

/**
 * Leaves a scene to show, and only roots in every scene. A listed node whose parent is outside the
 * shown scene is cut loose from it. One that is also under a listed node is shown once, there.
 */
export function mendScenes(json: GLTF.IGLTF, { warn }: FileContext): void {
  const { nodes = [], scenes = [] } = json;
  const parents = new Map<number | undefined, number>(
    nodes.flatMap(({ children = [] }, parent) => children.map((child) => [child, parent] as const)),
  );
  let shown = json.scene ?? 0;
  if (!scenes[shown]?.nodes?.length) {
    const filled = scenes.findIndex((scene) => scene.nodes?.length);
    const instead = filled < 0 ? "all of its nodes are" : `scenes[${filled}] is`;
    if (scenes[shown]) warn(`its default scene is empty, so ${instead} shown.`);
    if (filled < 0) scenes[shown] = { ...scenes[shown], nodes: [...nodes.keys()] };
    else shown = filled;
  }

  const listed = new Set(scenes[shown].nodes);
  for (const node of listed) {
    const parent = parents.get(node);
    let above = parent;
    while (above !== undefined && !listed.has(above)) above = parents.get(above);
    if (parent === undefined || above !== undefined) continue;
    nodes[parent].children = nodes[parent].children?.filter((child) => child !== node);
    parents.delete(node);
  }
  for (const scene of scenes) scene.nodes = scene.nodes?.filter((node) => !parents.has(node)) ?? [];
  json.scenes = scenes;
  json.scene = shown;
}
