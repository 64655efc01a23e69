import type { AnyComponent } from "./component.ts";
import { type Field, storedFieldOf } from "./field.ts";
import { internals, type World } from "./world.ts";

function layoutOf(field: Field | undefined): string | undefined {
  const array = field?.createColumn(0).constructor.name;
  return field && [field.kind, storedFieldOf(field).kind, field.stride, array].join();
}

/**
 * For a component that has been redefined. Keeps the values of fields that stay; one that still
 * holds its old default gets the new one.
 */
export function reshapeStorage(world: World, component: AnyComponent, old: AnyComponent): void {
  const storage = world[internals].registry.find(component);
  if (!storage) return;
  const { columns } = storage;
  const holders = world.query(component);
  for (const name in columns) {
    if (layoutOf(component.schema[name]) !== layoutOf(old.schema[name])) delete columns[name];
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
