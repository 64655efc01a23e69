import { defineGenerator } from "minamo/voxel";

/** Stone below y = 0, and to the east of x = 40 a staircase. */
export default defineGenerator(import.meta.url, ({ block }) => {
  const stone = block("stone");
  return (x) => (y) => (y < Math.max(0, Math.min(x - 40, 20)) ? stone : 0);
});
