const MAX_BVH_BYTES = 128 * 2 ** 20;

export function checkBvhSize(bytes: number): void {
  if (bytes <= MAX_BVH_BYTES) return;
  throw new Error(
    `it is ${Math.ceil(bytes / 2 ** 20)} MiB, and a BVH file may be 128 MiB at most.`,
  );
}
