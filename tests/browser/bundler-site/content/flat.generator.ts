import { defineGenerator } from "minamo/voxel";
import { GROUND_LEVEL } from "./ground.ts";

// Workers are started from import.meta.url.
export default defineGenerator(import.meta.url, ({ block }) => {
  const stone = block("stone");
  return () => (y) => (y < GROUND_LEVEL ? stone : 0);
});
