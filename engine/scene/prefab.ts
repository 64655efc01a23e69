import { normalizePath } from "../assets/asset-source.ts";
import type { ComponentValue } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { realWorldOf } from "../ecs/inspection.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { Parent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { compilePrefab } from "./files/compile.ts";
import { SceneStaging, tracked } from "./files/scenes.ts";
import { instantiatePrefab } from "./files/spawn-blueprint.ts";

/** An entity, with any children, to spawn many times. */
export interface Prefab {
  /** `overrides` are added to the root. They change only the fields that they give. */
  spawn(world: World, ...overrides: ComponentValue[]): Entity;
}

/** Components go on the root, and prefabs become its children. */
export function definePrefab(...contents: (ComponentValue | Prefab)[]): Prefab {
  const children = contents.filter(
    (each): each is Prefab => typeof (each as Prefab)?.spawn === "function",
  );
  const components = contents.filter(
    (each) => !children.includes(each as Prefab),
  ) as ComponentValue[];
  for (const component of components) {
    if (typeof component?.type === "function") continue;
    throw new Error(
      `A prefab holds components such as Transform(), and prefabs, not ${describe(component)}.`,
    );
  }
  if (children.length > 0) components.push(Transform());
  return {
    spawn(world, ...overrides) {
      const entity = world.spawn(...components, ...overrides);
      for (const child of children) child.spawn(world, Parent({ entity }));
      return entity;
    },
  };
}

/** Loads a scene file as a prefab. Files hold only how each instance differs from it. */
export async function loadPrefab(world: World, src: string): Promise<Prefab> {
  const blueprint = await tracked(world, compilePrefab(world, normalizePath(src)));
  return {
    spawn(into, ...overrides) {
      // Only the root is spawned through `into`, which hot swap may be watching.
      const entity = into.spawn();
      const real = realWorldOf(into);
      try {
        if (!real.resource(SceneStaging).isRehearsal) instantiatePrefab(real, blueprint, entity);
        into.add(entity, ...overrides);
      } catch (error) {
        into.destroy(entity);
        throw error;
      }
      return entity;
    },
  };
}
