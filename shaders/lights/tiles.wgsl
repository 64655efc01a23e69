// What the culling passes hand to each other. A tile is 16×16 pixels: 4×4 blocks of 4×4 pixels.
//
// The line masks are a bit for each light, for every column of tiles and then every row.
//
// A list buffer is the count of words asked for, then a header for each tile, then the lists. A
// header is where the tile's list starts, and its length; a start of 0 means every light. A list is
// light indices in rising order, and so sorted by shape. In a pruned buffer, each 32 entries of it
// have a mask for each of the tile's blocks, after the list's end.

const TILE_SIZE = 16u;
const BLOCK_SIZE = 4u;
const BLOCKS_ACROSS = TILE_SIZE / BLOCK_SIZE;
const BLOCKS_PER_TILE = BLOCKS_ACROSS * BLOCKS_ACROSS;

// A box around the visible part of a light. It covers nothing if first exceeds last.
struct LightBounds {
  // Pixels, x in the low 16 bits and y in the high.
  first: u32,
  last: u32,
  // Metres in front of the camera.
  nearest: f32,
  farthest: f32,
}

// Reversed depths, so `nearest` is the largest.
struct DepthRange {
  nearest: f32,
  // Of the surfaces alone: 1 if there are none.
  farthest: f32,
  // Counting the sky.
  farthestOfAll: f32,
}

struct TileList {
  start: u32,
  length: u32,
}

fn tileCounts() -> vec2u {
  return (vec2u(view.size) + TILE_SIZE - 1u) / TILE_SIZE;
}

fn tileIndex(tile: vec2u) -> u32 {
  return tile.y * tileCounts().x + tile.x;
}

fn blockInTile(block: vec2u) -> u32 {
  return (block.y % BLOCKS_ACROSS) * BLOCKS_ACROSS + block.x % BLOCKS_ACROSS;
}

fn wordsFor(bits: u32) -> u32 {
  return (bits + 31u) / 32u;
}

fn blockMaskAt(list: TileList, block: vec2u, word: u32) -> u32 {
  return list.start + list.length + word * BLOCKS_PER_TILE + blockInTile(block);
}
