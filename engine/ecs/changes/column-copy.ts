import type { Entity } from "../entity.ts";
import type { Column, Field } from "../field.ts";

/** A field's values as they were last seen. */
export interface ColumnCopy {
  readonly live: Column;
  /** Brings the copy up to date for `entities`, and adds to `differing` those for which it was not. */
  update(entities: readonly Entity[], differing: Entity[]): void;
}

type Words = Int32Array | Uint8Array;

/** For a field of one word. Most have not changed at all, and this loop has no branch. */
function differsAnywhere(words: Words, seen: Words, entities: readonly Entity[]): boolean {
  let difference = 0;
  for (let index = 0; index < entities.length; index++)
    difference |= words[entities[index]] ^ seen[entities[index]];
  return difference !== 0;
}

/** Numbers are compared as bits, in the widest words that they fill, so NaN equals itself. */
function copyOfNumbers(live: Exclude<Column, unknown[]>, stride: number): ColumnCopy {
  const Words = live.BYTES_PER_ELEMENT >= 4 ? Int32Array : Uint8Array;
  const share = live.BYTES_PER_ELEMENT / Words.BYTES_PER_ELEMENT;
  const words = new Words(live.buffer as ArrayBuffer, live.byteOffset, live.length * share);
  const seen = new Words(words.length);
  const width = stride * share;
  return {
    live,
    update(entities, differing) {
      if (width === 1 && !differsAnywhere(words, seen, entities)) return;
      for (let index = 0; index < entities.length; index++) {
        const start = entities[index] * width;
        let difference = 0;
        for (let at = start; at < start + width; at++) difference |= words[at] ^ seen[at];
        if (difference === 0) continue;
        for (let at = start; at < start + width; at++) seen[at] = words[at];
        differing.push(entities[index]);
      }
    },
  };
}

/** `isSame` compares a value with what `keep` made of an earlier one. */
export function copyOfList(
  live: unknown[],
  isSame: (value: unknown, kept: unknown) => boolean = Object.is,
  keep = (value: unknown): unknown => value,
): ColumnCopy {
  const seen: unknown[] = [];
  return {
    live,
    update(entities, differing) {
      while (seen.length < live.length) seen.push(undefined);
      for (let index = 0; index < entities.length; index++) {
        const entity = entities[index];
        if (live[entity] === seen[entity] || isSame(live[entity], seen[entity])) continue;
        seen[entity] = keep(live[entity]);
        differing.push(entity);
      }
    },
  };
}

export function copyOfColumn(live: Column, { stride }: Field): ColumnCopy {
  return Array.isArray(live) ? copyOfList(live) : copyOfNumbers(live, stride);
}
