// PRUNED says that the lists have block masks.

struct Lists {
  demand: u32,
  words: array<u32>,
}

var<storage> lists: Lists;

fn listAt(pixel: vec2f) -> TileList {
  let header = tileIndex(vec2u(pixel) / TILE_SIZE) * 2u;
  let start = lists.words[header];
  return TileList(start, select(lists.words[header + 1u], lightSummary.localCount, start == 0u));
}

// Which of the list's entries, from 32 · word on, may light the pixel.
fn entriesAt(list: TileList, pixel: vec2f, word: u32) -> u32 {
#if PRUNED
  if (list.start != 0u) {
    return lists.words[blockMaskAt(list, vec2u(pixel) / BLOCK_SIZE, word)];
  }
#endif
  return 0xffffffffu >> (32u - min(32u, list.length - word * 32u));
}

fn lightOf(list: TileList, entry: u32) -> u32 {
  let isListed = list.start != 0u;
  return select(entry, lists.words[select(0u, list.start + entry, isListed)], isListed);
}
