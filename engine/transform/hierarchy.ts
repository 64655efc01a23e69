import { defineBuiltInComponent } from "../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../ecs/entity.ts";
import { entityRef } from "../ecs/field.ts";
import type { World } from "../ecs/world.ts";
import { labelOf } from "./label.ts";
import { Transform } from "./transform.ts";
import { TransformState } from "./transform-state.ts";
import { Hierarchy } from "./tree.ts";

export { labelOf };

export function checkParent(world: World, child: Entity, parent: Entity): void {
  if (parent === NO_ENTITY) return;
  if (!world.isAlive(parent) || !world.has(parent, Transform)) {
    const fault = world.isAlive(parent) ? "has no Transform" : "is not alive";
    throw new Error(`Cannot use ${labelOf(world, parent)} as a parent: it ${fault}.`);
  }
  if (child === NO_ENTITY) return;
  for (let above = parent; above !== NO_ENTITY; above = getParent(world, above)) {
    if (above !== child) continue;
    const move = `${labelOf(world, child)} under ${labelOf(world, parent)}`;
    throw new Error(`Cannot put ${move}: it would be its own ancestor.`);
  }
}

/**
 * Makes the entity's Transform relative to another's, and ties its life to that one's. Change it
 * with `setParent` or `world.set`; its store is for reading only.
 */
export const Parent = defineBuiltInComponent(
  "Parent",
  { entity: entityRef() },
  {
    requires: [Transform],
    check: (world, child, values) => checkParent(world, child, values.entity ?? NO_ENTITY),
    onWrite(world, child): void {
      world.resource(Hierarchy).move(child, world.store(Parent).entity[child]);
    },
    onErase: (world, child) => world.resource(Hierarchy).move(child, NO_ENTITY),
    diesWithReferences: true,
  },
);

/** `NO_ENTITY` for a root. */
export function getParent(world: World, entity: Entity): Entity {
  return world.resource(TransformState).parents[entity];
}

/** The entity's direct children, as a new list. */
export function getChildren(world: World, entity: Entity): Entity[] {
  const { firstChild, nextSibling } = world.resource(Hierarchy);
  const children: Entity[] = [];
  for (let child = firstChild[entity]; child; child = nextSibling[child]) children.push(child);
  return children;
}

/** Everything below the entity, nearest generation first. */
export function getDescendants(world: World, entity: Entity): Entity[] {
  const found = getChildren(world, entity);
  for (const descendant of found) {
    for (const child of getChildren(world, descendant)) found.push(child);
  }
  return found;
}

/** The entity, then each of its ancestors, ending with its root. */
export function lineageOf(world: World, entity: Entity): Entity[] {
  const lineage: Entity[] = [];
  for (let above = entity; above !== NO_ENTITY; above = getParent(world, above))
    lineage.push(above);
  return lineage;
}

export const rootOf = (world: World, entity: Entity): Entity =>
  lineageOf(world, entity).at(-1) ?? NO_ENTITY;
