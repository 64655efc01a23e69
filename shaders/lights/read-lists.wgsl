// PRUNED says that the lists have block masks.

struct Lists {
  demand: u32,
  words: array<u32>,
}

var<storage> lists: Lists;

// The lights of one pixel, as words of 32 bits over its tile's list.
struct PixelLights {
  list: TileList,
  // Where the first mask of the pixel's block is.
  masks: u32,
}

fn lightsAt(pixel: vec2f) -> PixelLights {
  let block = vec2u(pixel) / BLOCK_SIZE;
  let header = tileIndex(block / BLOCKS_ACROSS) * 2u;
  let start = lists.words[header];
  let list = TileList(start, select(lists.words[header + 1u], lightSummary.localCount, start == 0u));
  return PixelLights(list, blockMaskAt(list, block, 0u));
}

// Which of the entries from 32 · word on may light the pixel.
fn entriesOf(pixel: PixelLights, word: u32) -> u32 {
  let remaining = pixel.list.length - word * 32u;
#if PRUNED
  if (pixel.list.start != 0u && remaining > 0u) {
    return lists.words[pixel.masks + word * BLOCKS_PER_TILE];
  }
#endif
  return select((1u << remaining) - 1u, 0xffffffffu, remaining >= 32u);
}

fn lightOf(list: TileList, entry: u32) -> u32 {
  let isListed = list.start != 0u;
  return select(entry, lists.words[select(0u, list.start + entry, isListed)], isListed);
}
