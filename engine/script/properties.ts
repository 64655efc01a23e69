import { type AnyComponent, parseValues } from "../ecs/component.ts";
import type { Field } from "../ecs/field.ts";
import { columnsOf, writeValues } from "../ecs/inspection.ts";
import { describe } from "../ecs/messages.ts";
import type { World } from "../ecs/world.ts";
import { ScriptApi } from "./self.ts";

type Accessor = PropertyDescriptor & ThisType<ScriptApi>;

/** Numbers are held to their range rather than refused, so that `self.health -= 10` just works. */
function numberAccessor(label: string, field: Field, column: Float64Array): Accessor {
  const { min = -Infinity, max = Infinity } = field;
  return {
    get() {
      return column[this.entity];
    },
    set(value: number) {
      if (value >= min && value <= max) column[this.entity] = value;
      else if (value < min) column[this.entity] = min;
      else if (value > max) column[this.entity] = max;
      else throw new Error(`${label} must be a number, not ${describe(value)}.`);
    },
  };
}

function accessorFor(world: World, component: AnyComponent, name: string): Accessor {
  const field = component.schema[name];
  const column = columnsOf(world, component)[name];
  const { kind, stride } = field;
  if (/^[fiu]\d/.test(kind)) {
    return numberAccessor(`${component.name}.${name}`, field, column as Float64Array);
  }
  const views = new WeakMap<ScriptApi, Float32Array>();
  return {
    get() {
      const { entity } = this;
      if (kind === "entity")
        return this.world.isAlive(column[entity] as number) ? column[entity] : 0;
      if (stride === 1 || field.custom) return field.read(column, entity);
      if (!views.has(this)) {
        views.set(this, (column as Float32Array).subarray(entity * stride, (entity + 1) * stride));
      }
      return views.get(this);
    },
    set(value: unknown) {
      const values = parseValues(component.name, component.schema, { [name]: value });
      writeValues(world, this.entity, component, values);
    },
  };
}

/** Gives `prototype` a property for each field, which reads and writes the storage. */
export function defineProperties(prototype: ScriptApi, world: World, script: AnyComponent): void {
  for (const name of Object.getOwnPropertyNames(prototype)) {
    if (name !== "constructor") Reflect.deleteProperty(prototype, name);
  }
  for (const name in script.schema) {
    const accessor = accessorFor(world, script, name);
    Object.defineProperty(prototype, name, { ...accessor, configurable: true });
  }
}

/** A class of its own for each script keeps the accessors' call sites simple for the compiler. */
export function createSelfClass(): typeof ScriptApi {
  return class extends ScriptApi {};
}
