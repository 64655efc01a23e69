import { columnsOf, componentsIn, resourcesIn, slotCountOf } from "../../ecs/inspection.ts";
import type { World } from "../../ecs/world.ts";
import { encodeData, isPlain } from "../../scene/files/plain-data.ts";
import { refill } from "../../scene/saves/saved-resources.ts";

function isData(value: unknown): boolean {
  try {
    encodeData(value);
    return true;
  } catch {
    return false;
  }
}

/** Returns a call that undoes direct writes to component arrays, plain resources and the seed. */
export function rememberState(world: World): () => void {
  const undo: (() => void)[] = [];
  for (const component of componentsIn(world)) {
    for (const [name, column] of Object.entries(columnsOf(world, component))) {
      const copy = column.slice(0, slotCountOf(world) * component.schema[name].stride);
      undo.push(() =>
        Array.isArray(column) ? Object.assign(column, copy) : column.set(copy as Float32Array),
      );
    }
  }
  for (const resource of resourcesIn(world)) {
    const value = world.resource(resource);
    if (isPlain(value)) {
      const data = Object.entries(value).filter(
        ([, each]) => each !== undefined && !ArrayBuffer.isView(each) && isData(each),
      );
      const copy = structuredClone(Object.fromEntries(data));
      undo.push(() => Object.assign(value, copy));
    } else if (resource.saved) {
      const copy = structuredClone(value);
      undo.push(() => refill(value, copy));
    }
  }
  const { state } = world.random;
  const { scale } = world.time;
  return () => {
    for (const action of undo) action();
    world.random.state = state;
    world.time.scale = scale;
  };
}
