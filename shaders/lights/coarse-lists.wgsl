// For each tile, the lights whose boxes overlap its rectangle and its depth range. With FORWARD the
// range reaches from the near plane to the farthest pixel, sky included.

struct WritableLists {
  demand: atomic<u32>,
  words: array<u32>,
}

var<storage> ranges: array<DepthRange>;
var<storage> bounds: array<LightBounds>;
var<storage> masks: array<u32>;
var<storage, read_write> lists: WritableLists;

// The nearest and the farthest distance at which a light matters to the tile.
fn distanceRange(tile: u32) -> vec2f {
  var nearest = SKY_DEPTH;
  var farthest = 1.0;
  for (var block = tile * BLOCKS_PER_TILE; block < (tile + 1u) * BLOCKS_PER_TILE; block++) {
#if FORWARD
    nearest = 1.0;
    farthest = min(farthest, ranges[block].farthestOfAll);
#else
    nearest = max(nearest, ranges[block].nearest);
    farthest = min(farthest, ranges[block].farthest);
#endif
  }
  let range = vec2f(viewDistance(nearest), viewDistance(farthest));
  return select(range, vec2f(1e30, -1e30), nearest == SKY_DEPTH);
}

// Counts the overlapping lights and, unless `start` is 0, writes them there.
fn collect(tile: vec2u, range: vec2f, start: u32) -> u32 {
  let wordCount = wordsFor(lightSummary.localCount);
  let column = tile.x * wordCount;
  let row = (tileCounts().x + tile.y) * wordCount;
  var count = 0u;
  for (var word = 0u; word < wordCount && range.x <= range.y; word++) {
    for (var rest = masks[column + word] & masks[row + word]; rest != 0u; rest &= rest - 1u) {
      let index = word * 32u + firstTrailingBit(rest);
      if (bounds[index].nearest <= range.y && bounds[index].farthest >= range.x) {
        if (start != 0u) {
          lists.words[start + count] = index;
        }
        count++;
      }
    }
  }
  return count;
}

// Where a list of `length` lights may go, or 0 if there is no room.
fn allocate(length: u32) -> u32 {
  var size = length;
#if PRUNED
  size += wordsFor(length) * BLOCKS_PER_TILE;
#endif
  // Stopping short keeps the counter from wrapping round.
  if (atomicLoad(&lists.demand) >= 0x40000000u) {
    return 0u;
  }
  let tiles = tileCounts();
  let start = tiles.x * tiles.y * 2u + atomicAdd(&lists.demand, size);
  return select(0u, start, start + size <= arrayLength(&lists.words));
}

@compute @workgroup_size(8, 4)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  let tile = id.xy;
  if (any(tile >= tileCounts())) {
    return;
  }
  let range = distanceRange(tileIndex(tile));
  var list = TileList(1u, collect(tile, range, 0u));
  if (list.length > 0u) {
    list.start = allocate(list.length);
    collect(tile, range, list.start);
  }
  lists.words[tileIndex(tile) * 2u] = list.start;
  lists.words[tileIndex(tile) * 2u + 1u] = list.length;
}
