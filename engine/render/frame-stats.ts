import { defineResource } from "../ecs/resource.ts";

/** Counts for the latest drawn frame, over all of its views. */
export interface FrameCounts {
  drawCalls: number;
  instances: number;
  triangles: number;
}

export const Counts = defineResource(
  "Counts",
  (): FrameCounts => ({ drawCalls: 0, instances: 0, triangles: 0 }),
);
