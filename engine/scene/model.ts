import { Animator } from "../animation/animator.ts";
import { Rig } from "../animation/rig.ts";
import { Pending } from "../app/pending.ts";
import { Assets } from "../assets/asset-cache.ts";
import type { ModelAsset } from "../assets/model-asset.ts";
import { defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity, EntityRef } from "../ecs/entity.ts";
import { defineEvent } from "../ecs/events.ts";
import { text } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import { getParent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import { instantiate } from "./instantiate.ts";
import { NODE_MARK, partsOf } from "./parts.ts";

interface Instance {
  readonly src: string;
  /** The cache has already forgotten a file that failed, so there is nothing to release. */
  hasFailed: boolean;
  isSpawning: boolean;
  /** Undefined until the file has loaded. */
  children?: EntityRef[];
}

const Instances = defineResource("ModelInstances", () => new Map<Entity, Instance>());

/** Sent once a Model's entities exist. */
export const ModelLoaded = defineEvent<{ entity: Entity; model: ModelAsset }>("ModelLoaded");

/**
 * Shows a model file, whose nodes become the entity's descendants: at once if the file is
 * in the cache, else when it has loaded. `src` is relative to the game's `public` folder.
 */
export const Model = defineBuiltInComponent(
  "Model",
  { src: text() },
  {
    requires: [Transform],
    onWrite: (world, entity): void => syncModel(world, entity),
    onErase: unloadModel,
  },
);

function unloadModel(world: World, entity: Entity): void {
  const instance = world.resource(Instances).get(entity);
  if (!instance) return;
  world.resource(Instances).delete(entity);
  for (const child of instance.children ?? []) world.destroy(child.entity);
  const parts = partsOf(world, entity);
  for (const key of parts?.keys() ?? []) {
    if (key.startsWith(NODE_MARK)) parts?.delete(key);
  }
  if (world.isAlive(entity) && world.has(entity, Rig)) {
    world.set(entity, Rig, { armature: null });
    if (world.has(entity, Animator)) world.set(entity, Animator, { layers: [] });
  }
  if (!instance.hasFailed) world.resource(Assets).release(instance.src);
}

export function isModelLoading(world: World, entity: Entity): boolean {
  const instance = world.resource(Instances).get(entity);
  return instance !== undefined && !instance.children && !instance.hasFailed;
}

/** Whether the entity's descendants are, or failed to be, those of its `src`. */
export function isModelInSync(world: World, entity: Entity): boolean {
  return (world.resource(Instances).get(entity)?.src ?? "") === world.store(Model).src[entity];
}

/** Makes the entity's descendants match its `src`. */
export function syncModel(world: World, entity: Entity): void {
  const instances = world.resource(Instances);
  const src = world.store(Model).src[entity];
  if (instances.get(entity)?.src === src && !instances.get(entity)?.hasFailed) return;
  for (let above = getParent(world, entity); above; above = getParent(world, above)) {
    const isLoop = instances.get(above)?.src === src && instances.get(above)?.isSpawning;
    if (isLoop)
      throw new Error(`${src} contains itself, through a Model in its extras.components.`);
  }
  unloadModel(world, entity);
  if (src === "") return;

  const instance: Instance = { src, hasFailed: false, isSpawning: false };
  instances.set(entity, instance);
  const show = (model: ModelAsset): void => {
    if (instances.get(entity) !== instance || !world.isAlive(entity)) return;
    const spawned: Entity[] = [];
    instance.isSpawning = true;
    try {
      instantiate(world, model, entity, spawned);
    } finally {
      instance.isSpawning = false;
      instance.children = spawned.map((child) => world.ref(child));
    }
    world.emit(ModelLoaded, { entity, model });
  };
  const fail = (error: unknown): void => {
    instance.hasFailed = true;
    if (instances.get(entity) === instance) throw error;
  };

  const assets = world.resource(Assets);
  const loading = assets.loadModel(src);
  const cached = assets.getModel(src);
  if (cached) show(cached);
  else world.resource(Pending).track(loading.then(show, fail));
}
