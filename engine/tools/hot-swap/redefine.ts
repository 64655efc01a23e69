// When a module runs again, what it defines takes the place of what it defined before.

import { Systems } from "../../app/systems.ts";
import type { AnyComponent } from "../../ecs/component.ts";
import type { DefinitionKind } from "../../ecs/definitions.ts";
import { resourcesIn } from "../../ecs/inspection.ts";
import { reshapeStorage } from "../../ecs/reshape.ts";
import type { Resource } from "../../ecs/resource.ts";
import type { System } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { earlierShaders, type Shader } from "../../render/gpu/shader.ts";
import { Passes } from "../../render/graph/pass-list.ts";
import { isPlain } from "../../scene/files/plain-data.ts";

const copyInto = (target: object, source: object): void => {
  for (const key of Object.keys(target)) Reflect.deleteProperty(target, key);
  Object.assign(target, source);
};

function addNewKeys(world: World, resource: Resource<unknown>): void {
  if (!resourcesIn(world).includes(resource)) return;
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

  /** The new versions of the plugins that components and resources name, by the old. */
  get servingPlugins(): [unknown, unknown][] {
    const pluginOf = (each: object): unknown => (each as Partial<AnyComponent>).options?.plugin;
    return this.changes.flatMap(({ definition, old }): [unknown, unknown][] =>
      pluginOf(old) ? [[pluginOf(old), pluginOf(definition)]] : [],
    );
  }

  /** Brings a world in line with what has been redefined. */
  applyTo(world: World): void {
    for (const { kind, definition, old } of this.changes) {
      if (kind === "component")
        reshapeStorage(world, definition as AnyComponent, old as AnyComponent);
      if (kind === "resource") addNewKeys(world, definition as Resource<unknown>);
      if (kind === "system") world.resource(Systems).replace(definition as System);
      if (kind === "pass") world.resource(Passes).reorder();
      if (kind === "set") world.resource(Systems).reorder();
    }
  }
}
