export const MOST_BYTES = 64 * 2 ** 20;
export const DEEPEST_NESTING = 64;
/** Of prefabs within prefabs. */
export const DEEPEST_PREFAB = 16;

export function checkSize(bytes: number): void {
  if (bytes > MOST_BYTES) throw new Error(`it is over the limit of ${MOST_BYTES / 2 ** 20} MiB.`);
}
