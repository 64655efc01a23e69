/** How many times its usual size a workload is. The page sets it before it loads one. */
export const SCALE = globalThis.benchScale ?? 1;
