import { Deformed, Rig } from "../animation/rig.ts";
import { AnimatedNode } from "../animation/sockets.ts";
import { componentFor, isLeftOut } from "../app/catalog.ts";
import type { ModelAsset, ModelNode, ModelPart } from "../assets/model-asset.ts";
import { uniqueNames } from "../assets/unique-names.ts";
import { type ComponentValue, parseValues } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { errorIn } from "../ecs/messages.ts";
import { Name } from "../ecs/name.ts";
import type { World } from "../ecs/world.ts";
import { Parent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { MeshRenderer } from "./mesh-renderer.ts";
import { NODE_MARK, spawnPart } from "./parts.ts";

function namedComponents(world: World, model: ModelAsset, node: ModelNode): ComponentValue[] {
  const place = `${model.src}: node "${node.name}"`;
  return Object.entries(node.components).flatMap(([name, inputs]) => {
    const type = componentFor(world, name, inputs);
    if (!type && isLeftOut(world, name)) return [];
    if (!type) {
      const advice = "Import the module that defines it before the model loads.";
      world.log.warn(`${place} has the unknown component "${name}", which was skipped. ${advice}`);
      return [];
    }
    if (node.parts.length > 1 && type.options.requires?.includes(MeshRenderer)) {
      const advice = "Give it one material, and move the other parts to a node of their own.";
      world.log.warn(
        `${place} has ${node.parts.length} materials, so its ${name} cannot use its mesh. ${advice}`,
      );
    }
    try {
      return [{ type, values: parseValues(name, type.schema, inputs ?? {}) }];
    } catch (error) {
      throw errorIn(place, error);
    }
  });
}

/** A skin's joints are rows in the rig. One gets an entity only if something is on it or hangs from it. */
function nodesNeedingEntities(nodes: readonly ModelNode[]): boolean[] {
  const needed = nodes.map(
    ({ isJoint, parts, components }) =>
      !isJoint || parts.length > 0 || Object.keys(components).length > 0,
  );
  for (const { isMoving, parent } of nodes) {
    if (!isMoving && parent >= 0) needed[parent] = true;
  }
  return needed;
}

function partComponents(root: Entity, node: ModelNode, part: ModelPart): ComponentValue[] {
  const skin = part.mesh.joints ? node.skin : -1;
  const { firstMorph } = node;
  const deformed = skin >= 0 || firstMorph >= 0 ? [Deformed({ rig: root, skin, firstMorph })] : [];
  return [MeshRenderer(part), ...deformed];
}

/** Spawns the model's nodes under `root`, adding to `spawned` those directly under it. */
export function instantiate(
  world: World,
  model: ModelAsset,
  root: Entity,
  spawned: Entity[],
): void {
  const { nodes } = model;
  const extras = nodes.map((node) => namedComponents(world, model, node));
  const needed = nodesNeedingEntities(nodes);
  const entities: Entity[] = [];
  const keys = uniqueNames(nodes.map(({ name }) => NODE_MARK + name.replace(/[/#]/g, "_")));
  const spawnUnder = (parent: Entity, key: string, name: string, own: ComponentValue[]): Entity => {
    const components = [Name({ value: name }), Parent({ entity: parent }), ...own];
    const entity = spawnPart(world, root, key, components);
    if (parent === root) spawned.push(entity);
    return entity;
  };

  if (model.armature) world.add(root, Rig({ armature: model.armature }));
  for (const [index, node] of nodes.entries()) {
    if (!needed[index]) continue;
    const { parts, row } = node;
    let above = node.parent;
    while (above >= 0 && !needed[above]) above = nodes[above].parent;
    const parentRow = above < 0 ? -1 : nodes[above].row;
    entities[index] = spawnUnder(above < 0 ? root : entities[above], keys[index], node.name, [
      node.isMoving ? AnimatedNode({ rig: root, row, parentRow }) : Transform(node.transform),
      ...(parts.length === 1 ? partComponents(root, node, parts[0]) : []),
      ...extras[index],
    ]);
    for (const [number, part] of (parts.length > 1 ? parts : []).entries()) {
      const key = `${keys[index]}${NODE_MARK}${number}`;
      spawnUnder(entities[index], key, node.name, partComponents(root, node, part));
    }
  }
}
