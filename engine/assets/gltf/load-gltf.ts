import {
  type Document,
  type GLTF,
  type Mesh as GltfMesh,
  Logger,
  type Node,
  type Primitive,
  WebIO,
} from "@gltf-transform/core";
import { NO_SKELETON } from "../../animation/skeleton.ts";
import { messageOf } from "../../ecs/messages.ts";
import type { LoadContext, ModelAsset, ModelNode, ModelPart } from "../model-asset.ts";
import { buildArmature } from "./build-armature.ts";
import { checkRanges, checkReferences } from "./check-structure.ts";
import { readContainer, readResources } from "./container.ts";
import { MaterialConverter } from "./materials.ts";
import { convertPrimitive } from "./meshes.ts";
import { componentsOf } from "./node-components.ts";
import { sceneNodes, transformOf } from "./node-tree.ts";

type Model = Omit<ModelAsset, "warnings">;

const lacksTangents = (primitive: Primitive): boolean =>
  Boolean(primitive.getMaterial()?.getNormalTexture()) && !primitive.getAttribute("TANGENT");

async function convertMeshes(
  nodes: readonly Node[],
  materials: MaterialConverter,
  context: LoadContext,
): Promise<Map<GltfMesh | null, ModelPart[]>> {
  const needsTangents = nodes.some((node) => node.getMesh()?.listPrimitives().some(lacksTangents));
  const tangents = needsTangents ? await import("./tangents.ts") : undefined;
  await tangents?.ready;
  const parts = new Map<GltfMesh | null, ModelPart[]>();
  for (const node of nodes) {
    const source = node.getMesh();
    if (!source || parts.has(source)) continue;
    const converted = source.listPrimitives().flatMap((primitive) => {
      let mesh = convertPrimitive(primitive, String(source.getName() || node.getName()), context);
      if (mesh && lacksTangents(primitive)) mesh = tangents?.withTangents(mesh, primitive);
      return mesh ? [{ mesh, material: materials.convert(primitive.getMaterial()) }] : [];
    });
    parts.set(source, converted);
  }
  return parts;
}

async function convert(document: Document, json: GLTF.IGLTF, context: LoadContext): Promise<Model> {
  const root = document.getRoot();
  const definitions = new Map<Node, GLTF.INode>();
  for (const [index, node] of root.listNodes().entries()) {
    node.setName(String(node.getName() || `node_${index}`));
    definitions.set(node, json.nodes?.[index] ?? {});
  }
  const definitionOf = (node: Node): GLTF.INode => definitions.get(node) ?? {};

  const materials = new MaterialConverter(context);
  await materials.prepare(document);
  const shown = sceneNodes(root);
  const parts = await convertMeshes(shown, materials, context);
  const source = {
    src: context.src,
    root,
    json,
    shown,
    transformOf: (node: Node) => transformOf(definitionOf(node), node.getName()),
    partsOf: (node: Node) => parts.get(node.getMesh()) ?? [],
  };
  const { armature, rows, morphs, moving } = buildArmature(source);

  const joints = new Set(root.listSkins().flatMap((skin) => skin.listJoints()));
  const indices = new Map<Node | null, number>(shown.map((node, index) => [node, index]));
  const nodes = shown.map((node): ModelNode => {
    const { camera = -1, skin = -1 } = definitionOf(node);
    const hasFarPlane = json.cameras?.[camera]?.perspective?.zfar !== undefined;
    return {
      name: node.getName(),
      parent: indices.get(node.getParentNode()) ?? -1,
      transform: source.transformOf(node),
      row: rows.get(node) ?? -1,
      isJoint: joints.has(node),
      isMoving: moving.has(node),
      parts: source.partsOf(node),
      skin,
      firstMorph: morphs.get(node)?.first ?? -1,
      components: componentsOf(node, hasFarPlane, context),
    };
  });
  return {
    src: context.src,
    nodes,
    clips: armature?.clips ?? [],
    skeleton: armature?.skeleton ?? NO_SKELETON,
    armature,
  };
}

/** A checked .gltf or .glb file. Errors give the cause; the caller names the file. */
export async function readGltf(
  bytes: Uint8Array,
  context: LoadContext,
  io = new WebIO(),
): Promise<{ document: Document; json: GLTF.IGLTF }> {
  const container = readContainer(bytes, context);
  const { json } = container;
  checkReferences(json);

  io.setLogger(new Logger(Logger.Verbosity.SILENT));
  if (json.extensionsUsed?.length || json.extensionsRequired?.length) {
    const { enableExtensions } = await import("./extensions.ts");
    await enableExtensions(io, json, context);
  }
  await readResources(container, context);
  checkRanges(container);

  const document = await io.readJSON(container).catch((error) => {
    throw new Error(`its contents are damaged (${messageOf(error)}).`, { cause: error });
  });
  return { document, json };
}

export async function loadGltf(bytes: Uint8Array, context: LoadContext): Promise<Model> {
  const { document, json } = await readGltf(bytes, context);
  return convert(document, json, context);
}
