// What the culling passes hand to each other.
//
// A list buffer is the count of entries asked for, then two words a tile (where its list starts,
// and its length), then the entries. A start of 0 means that the tile takes every light.
//
// The masks are a bit for each light, for every column of tiles and then every row.

const TILE_SIZE = 16u;

// A box around the visible part of a light. It covers nothing if first exceeds last.
struct LightBounds {
  // Pixels, x in the low 16 bits and y in the high.
  first: u32,
  last: u32,
  // Metres in front of the camera.
  nearest: f32,
  farthest: f32,
}

fn tileCounts() -> vec2u {
  return (vec2u(view.size) + TILE_SIZE - 1u) / TILE_SIZE;
}

fn tileHeader(tile: vec2u) -> u32 {
  return (tile.y * tileCounts().x + tile.x) * 2u;
}

fn maskWordCount() -> u32 {
  return (lightSummary.localCount + 31u) / 32u;
}
