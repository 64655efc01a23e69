import type { Raw, RawModule as Recast } from "recast-navigation";

export type { Recast };

/** The library's plain bindings, which allocate less than its classes. Set by `loadRecast`. */
export let recast: typeof Raw;
let loading: Promise<void> | undefined;

export function loadRecast(): Promise<void> {
  loading ??= import("recast-navigation").then(async ({ init, Raw }) => {
    await init();
    recast = Raw;
  });
  return loading;
}

/** WebAssembly objects that are freed together, the latest first. */
export class Holdings {
  private readonly releases: (() => void)[] = [];

  hold<Thing>(thing: Thing, release: (thing: Thing) => void = recast.destroy): Thing {
    this.releases.push(() => release(thing));
    return thing;
  }

  floats(values: ArrayLike<number>): Recast.FloatArray {
    const array = this.sized(new recast.FloatArray(), values.length);
    recast.Module.HEAPF32.set(values, array.getDataPointer() / 4);
    return array;
  }

  integers(values: ArrayLike<number>): Recast.IntArray {
    const array = this.sized(new recast.IntArray(), values.length);
    recast.Module.HEAP32.set(values, array.getDataPointer() / 4);
    return array;
  }

  bytes(values: ArrayLike<number>): Recast.UnsignedCharArray {
    const array = this.sized(new recast.UnsignedCharArray(), values.length);
    recast.Module.HEAPU8.set(values, array.getDataPointer());
    return array;
  }

  sized<List extends { resize(size: number): void }>(list: List, size: number): List {
    list.resize(size);
    return this.hold(list);
  }

  free(): void {
    for (const release of this.releases.splice(0).reverse()) release();
  }
}

/** A view into the library's memory, good until it next allocates. */
export function bytesIn(array: Recast.UnsignedCharArray): Uint8Array {
  const start = array.getDataPointer();
  return recast.Module.HEAPU8.subarray(start, start + array.size);
}

/** A view into the library's memory, good until it next allocates. */
export function wordsIn(array: Recast.UnsignedIntArray, count = array.size): Uint32Array {
  const start = array.getDataPointer() / 4;
  return recast.Module.HEAPU32.subarray(start, start + count);
}
