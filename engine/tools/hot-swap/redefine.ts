// When a module runs again, what it defines takes the place of what it defined before.
import type { AnyComponent } from "../../ecs/component.ts";
import type { DefinitionKind } from "../../ecs/definitions.ts";
import type { Resource } from "../../ecs/resource.ts";
import { Systems } from "../../ecs/schedule.ts";
import type { System } from "../../ecs/system.ts";
import { internals, type World } from "../../ecs/world.ts";
import { earlierShaders, type Shader } from "../../render/gpu/shader.ts";
import { isPlain } from "../../scene/files/plain-data.ts";
import { forgetPlan } from "./passes.ts";

const copyInto = (target: object, source: object): void => {
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key);
  Object.assign(target, source);
};

/** Keeps the values of fields that stay. One that still holds its old default gets the new one. */
function reshapeStorage(world: World, component: AnyComponent, old: AnyComponent): void {
  const storage = world[internals].registry.find(component);
  if (!storage) return;
  const { columns } = storage;
  const holders = world.query(component);
  for (const name in columns) {
    if (component.schema[name]?.kind !== old.schema[name].kind) delete columns[name];
  }
  const kept = new Set(Object.keys(columns));
  storage.layOut();
  for (const [name, field] of Object.entries(component.schema)) {
    const isNew = !kept.has(name);
    if (!isNew && JSON.stringify(old.defaults[name]) === JSON.stringify(component.defaults[name]))
      continue;
    // Slot 0 holds no entity, and shows how the old default reads once it is stored.
    if (!isNew) storage.write(0, { [name]: old.defaults[name] });
    const textOf = (entity: number): string => JSON.stringify(field.read(columns[name], entity));
    const stale = holders.filter((entity) => isNew || textOf(entity) === textOf(0));
    for (const entity of stale) storage.write(entity, { [name]: component.defaults[name] });
  }
  for (const required of component.options.requires ?? []) {
    for (const entity of holders) {
      if (!world.has(entity, required)) world.add(entity, required());
    }
  }
  for (const entity of holders) component.options.onWrite?.(world, entity);
}

function addNewKeys(world: World, resource: Resource<unknown>): void {
  if (!world[internals].resources.has(resource)) return;
  const value = world.resource(resource);
  if (isPlain(value)) Object.assign(value, { ...(resource.create(world) as object), ...value });
}

/** Remembers definitions by module and name, and updates them in place. */
export class Redefinitions {
  /** The module that is running. */
  module: string | undefined;
  private readonly known = new Map<string, object>();
  /** The keys that modules have used since the swap began. */
  private readonly seen = new Set<string>();
  private changes: { kind: DefinitionKind; definition: object; old: object }[] = [];

  readonly intercept = <Definition extends object>(
    kind: DefinitionKind,
    name: string,
    created: Definition,
  ): Definition => {
    if (this.module === undefined) return created;
    let key = `${this.module} ${kind} ${name}`;
    while (this.seen.has(key)) key += " again";
    this.seen.add(key);
    const definition = this.known.get(key) as Definition | undefined;
    if (!definition || kind === "shader") {
      if (definition) earlierShaders.set(created as Shader, definition as Shader);
      this.known.set(key, created);
      return created;
    }
    this.changes.push({ kind, definition, old: { ...definition } });
    const { id } = definition as { id?: number };
    copyInto(definition, id === undefined ? created : { ...created, id });
    return definition;
  };

  begin(): void {
    this.seen.clear();
    this.changes = [];
  }

  /** Puts back what a module that then threw had redefined. */
  rollBack(): void {
    this.module = undefined;
    for (const { definition, old } of this.changes.splice(0)) copyInto(definition, old);
  }

  /** Brings a world in line with what has been redefined. */
  applyTo(world: World): void {
    for (const { kind, definition, old } of this.changes) {
      if (kind === "component")
        reshapeStorage(world, definition as AnyComponent, old as AnyComponent);
      if (kind === "resource") addNewKeys(world, definition as Resource<unknown>);
      if (kind === "system") world.resource(Systems).replace(definition as System);
      if (kind === "pass") forgetPlan(world);
    }
  }
}
