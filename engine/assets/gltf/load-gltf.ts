import type { GLTF } from "@gltf-transform/core";
import { messageOf } from "../../ecs/messages.ts";
import type { LoadContext, ModelAsset, ModelNode, ModelPart } from "../model-asset.ts";
import { NO_SKELETON } from "../skeleton.ts";
import { buildArmature } from "./build-armature.ts";
import { DRACO, GltfFile, MESHOPT, readChecked } from "./gltf-file.ts";
import { MaterialConverter } from "./materials.ts";
import { convertPrimitive } from "./meshes.ts";
import { componentsOf } from "./node-components.ts";
import { transformOf } from "./node-transform.ts";

type Model = Omit<ModelAsset, "warnings">;

async function convertMeshes(
  file: GltfFile,
  shown: readonly number[],
  context: LoadContext,
): Promise<Map<GLTF.IMesh | undefined, ModelPart[]>> {
  const materials = new MaterialConverter(file, context);
  await materials.prepare();
  /** The normal map of a primitive that has no tangents for it. */
  const bareMapOf = ({ material = -1, attributes }: GLTF.IMeshPrimitive) =>
    attributes?.TANGENT === undefined ? file.json.materials?.[material]?.normalTexture : undefined;
  const needsTangents = shown.some((node) => file.meshOf(node)?.primitives?.some(bareMapOf));
  const tangents = needsTangents ? await import("./tangents.ts") : undefined;
  await tangents?.ready;

  const parts = new Map<GLTF.IMesh | undefined, ModelPart[]>();
  for (const node of shown) {
    const source = file.meshOf(node);
    if (!source || parts.has(source)) continue;
    const converted = (source.primitives ?? []).flatMap((primitive) => {
      let mesh = convertPrimitive(
        file,
        primitive,
        String(source.name || file.nameOf(node)),
        context,
      );
      if (mesh && bareMapOf(primitive))
        mesh = tangents?.withTangents(mesh, bareMapOf(primitive)?.texCoord);
      return mesh ? [{ mesh, material: materials.convert(primitive.material) }] : [];
    });
    parts.set(source, converted);
  }
  return parts;
}

async function convert(file: GltfFile, context: LoadContext): Promise<Model> {
  const { json } = file;
  if (json.extensionsUsed?.includes(MESHOPT))
    await (await import("./meshopt.ts")).unpackMeshopt(file);
  if (json.extensionsUsed?.includes(DRACO))
    await (await import("./draco.ts")).unpackDraco(file, context);

  const shown = file.sceneNodes();
  const parts = await convertMeshes(file, shown, context);
  const partsOf = (node: number): ModelPart[] => parts.get(file.meshOf(node)) ?? [];
  const isDrawn = shown.some((node) => partsOf(node).length > 0);
  const undrawn = isDrawn ? undefined : await import("./undrawn.ts");
  undrawn?.warnOfNothingToDraw(file, context);
  const { armature, rows, morphs, moving } = buildArmature(
    file,
    context.src,
    shown,
    partsOf,
    undrawn?.jointsOfMotion(file),
  );
  const joints = new Set(json.skins?.flatMap((skin) => skin.joints));
  const places = new Map(shown.map((node, place) => [node, place]));
  const nodes = shown.map(
    (node): ModelNode => ({
      name: file.nameOf(node),
      parent: places.get(file.parents[node]) ?? -1,
      transform: transformOf(file, node),
      row: rows.get(node) ?? -1,
      isJoint: joints.has(node),
      isMoving: moving.has(node),
      parts: partsOf(node),
      skin: file.nodes[node].skin ?? -1,
      firstMorph: morphs.get(node)?.first ?? -1,
      components: componentsOf(file, node, context),
    }),
  );
  await context.prepareComponents(nodes.map(({ components }) => components));
  return {
    src: context.src,
    nodes,
    clips: armature?.clips ?? [],
    skeleton: armature?.skeleton ?? NO_SKELETON,
    armature,
  };
}

export async function loadGltf(bytes: Uint8Array, context: LoadContext): Promise<Model> {
  try {
    return await convert(new GltfFile(await readChecked(bytes, context)), context);
  } catch (cause) {
    // The checks cover what could be misread. A value of the wrong kind simply fails where it is used.
    if (!(cause instanceof TypeError || cause instanceof RangeError)) throw cause;
    throw new Error(`its contents are damaged (${messageOf(cause)}).`, { cause });
  }
}
