import type { ComponentValue } from "../../ecs/component.ts";
import { type Entity, NO_ENTITY } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { Parent } from "../../transform/hierarchy.ts";
import { Transform } from "../../transform/transform.ts";
import { type Baseline, isPart, Part, spawnPart } from "../parts.ts";
import type { Blueprint, Changes, EntityPlan } from "./blueprint.ts";
import { followKeys, Kept, PrefabLink } from "./components.ts";
import { Link } from "./fields.ts";
import { type JsonObject, put } from "./place.ts";

/** Applies one blueprint to its entities. */
class Builder {
  /** Entity fields are set last, when whatever they name exists. */
  private readonly linking: (() => void)[] = [];
  private readonly removals: (() => void)[] = [];

  /** What a prefab does `isSource`: it becomes the baseline from which files note differences. */
  constructor(
    private readonly world: World,
    private readonly entities: ReadonlyMap<string, Entity>,
    private readonly isSource: boolean,
  ) {}

  build(plans: readonly EntityPlan[]): void {
    for (const plan of plans) {
      const entity = this.entities.get(plan.id) as Entity;
      if (plan.prefab && this.isSource) expand(this.world, plan.prefab, entity);
      else if (plan.prefab) instantiatePrefab(this.world, plan.prefab, entity);
      this.apply(entity, plan);
      this.override(entity, plan);
    }
    for (const action of [...this.linking, ...this.removals]) action();
  }

  private override(owner: Entity, { overrides }: EntityPlan): void {
    const { world } = this;
    const unmatched: JsonObject = {};
    for (const { path, changes, raw, place } of overrides) {
      const part = followKeys(world, owner, path.split("/"));
      if (part === NO_ENTITY) {
        world.log.warn(`${place}: there is no such part. It is kept, but does nothing.`);
        put(unmatched, path, raw);
      } else if (changes) this.apply(part, changes);
      else this.removals.push(() => world.destroy(part));
    }
    if (!this.isSource && Object.keys(unmatched).length > 0)
      world.add(owner, Kept({ overrides: unmatched }));
  }

  private apply(entity: Entity, { components, kept }: Changes): void {
    const { world } = this;
    for (const { type, values, place } of components) {
      if (!values) {
        this.removals.unshift(() => {
          this.note(entity, { type, values });
          world.remove(entity, type);
        });
        continue;
      }
      const entries = Object.entries(values);
      const links = entries.filter(([, value]) => value instanceof Link) as [string, Link][];
      const plain =
        links.length > 0
          ? Object.fromEntries(entries.filter(([, value]) => !(value instanceof Link)))
          : values;
      place.guard(() => this.add(entity, { type, values: plain }));
      if (links.length === 0) continue;
      this.linking.push(() => {
        const targets = Object.fromEntries(links.map(([name, link]) => [name, this.resolve(link)]));
        // A mere group in a file need not spell out its Transform.
        const isBare = type === Parent && targets.entity && !world.has(targets.entity, Transform);
        if (isBare) this.add(targets.entity, Transform());
        place.guard(() => this.add(entity, { type, values: targets }));
      });
    }
    if (kept && !this.isSource) world.add(entity, Kept(kept));
  }

  private resolve({ path, place }: Link): Entity {
    const [id, ...keys] = path.split("/");
    const entity = followKeys(this.world, this.entities.get(id) as Entity, keys);
    if (entity === NO_ENTITY)
      this.world.log.warn(`${place}: there is no part "${path}", so it is unset.`);
    return entity;
  }

  private add(entity: Entity, component: ComponentValue): void {
    this.world.add(entity, component);
    this.note(entity, component);
  }

  private note(entity: Entity, change: Baseline[number]): void {
    if (this.isSource) baselineOf(this.world, entity)?.push(change);
  }
}

/** Undefined for an entity that is neither a part nor a prefab's instance. */
export function baselineOf(world: World, entity: Entity): Baseline | undefined {
  const holder = isPart(world, entity) ? world.store(Part) : world.store(PrefabLink);
  return holder.baseline[entity] ?? undefined;
}

/** A prefab's one root is the instance itself. Several become its children. */
function expand(world: World, { entities: plans }: Blueprint, instance: Entity): void {
  const roots = plans.filter(({ isRoot }) => isRoot);
  if (roots.length !== 1) {
    world.add(instance, Transform());
    baselineOf(world, instance)?.push(Transform());
  }
  const entities = plans.map(({ id, isRoot }): [string, Entity] => {
    if (isRoot && roots.length === 1) return [id, instance];
    return [id, spawnPart(world, instance, id, isRoot ? [Parent({ entity: instance })] : [])];
  });
  new Builder(world, new Map(entities), true).build(plans);
}

export function instantiatePrefab(world: World, prefab: Blueprint, instance: Entity): void {
  world.add(instance, PrefabLink({ src: prefab.src, baseline: [] }));
  expand(world, prefab, instance);
}

/** Fills in a scene's or a save's entities, which have been spawned bare. */
export function fillEntities(
  world: World,
  blueprint: Blueprint,
  entities: ReadonlyMap<string, Entity>,
): void {
  new Builder(world, entities, false).build(blueprint.entities);
}
