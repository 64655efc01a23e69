import type { World } from "../../ecs/world.ts";
import { Renderer, type Size } from "../renderer.ts";
import { BLOCK_SIZE, isPruning, OpaqueLists, TILE_SIZE } from "./culling.ts";
import { Lights } from "./light-list.ts";

const BLOCKS_ACROSS = TILE_SIZE / BLOCK_SIZE;

/**
 * Draws a frame and reads its lists back. The result gives, for a pixel, the indices of the packed
 * lights that it shades with. lights/tiles.wgsl describes the layout.
 */
export async function readOpaqueLists(
  world: World,
  size: Size,
): Promise<(x: number, y: number) => number[]> {
  const [buffer] = await world.resource(Renderer).readBack(size, OpaqueLists);
  const words = new Uint32Array(buffer, 4);
  const everyLight = Array.from({ length: world.resource(Lights).localCount }, (_, index) => index);
  const isPruned = isPruning(world);
  const columns = Math.ceil(size.width / TILE_SIZE);

  return (x, y) => {
    const tile = Math.floor(y / TILE_SIZE) * columns + Math.floor(x / TILE_SIZE);
    const [start, length] = words.subarray(tile * 2);
    if (start === 0) return everyLight;
    const list = Array.from(words.subarray(start, start + length));
    const [column, row] = [x, y].map((at) => Math.floor((at % TILE_SIZE) / BLOCK_SIZE));
    const masks = start + length + row * BLOCKS_ACROSS + column;
    const isKept = (entry: number): boolean =>
      ((words[masks + (entry >> 5) * BLOCKS_ACROSS ** 2] >>> entry) & 1) === 1;
    return isPruned ? list.filter((_, entry) => isKept(entry)) : list;
  };
}
