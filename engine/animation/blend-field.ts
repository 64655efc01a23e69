import type { Field } from "../ecs/field.ts";

export interface ClipWeight {
  clip: string;
  weight: number;
}

type Weights = Record<string, number>;

/**
 * Weights by clip name. They are stored as a list, because reading a number from a record by a
 * name that varies makes JavaScript engines allocate.
 */
export function blendField(): Field<Weights, Weights, ClipWeight[][]> {
  return {
    kind: "json",
    default: {},
    stride: 1,
    expected: 'weights of 0 or more by clip name, such as { "Walk": 0.3, "Run": 0.7 }',
    createColumn: (length) => new Array(length).fill([]),
    parse(input) {
      if (typeof input !== "object" || input === null || Array.isArray(input)) return undefined;
      const list = Object.entries(input).map(([clip, weight]) => ({ clip, weight }));
      return list.every(({ weight }) => Number.isFinite(weight) && weight >= 0) ? list : undefined;
    },
    read: (column, entity) =>
      Object.fromEntries(column[entity].map(({ clip, weight }) => [clip, weight])),
  };
}
