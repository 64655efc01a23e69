struct Lists {
  demand: u32,
  words: array<u32>,
}

var<storage> lists: Lists;

struct TileList {
  // 0 if the list is simply every light.
  start: u32,
  length: u32,
}

fn listAt(pixel: vec2f) -> TileList {
  let header = tileHeader(vec2u(pixel) / TILE_SIZE);
  let start = lists.words[header];
  return TileList(start, select(lists.words[header + 1u], lightSummary.localCount, start == 0u));
}

fn listEntry(list: TileList, entry: u32) -> u32 {
  let isListed = list.start != 0u;
  return select(entry, lists.words[select(0u, list.start + entry, isListed)], isListed);
}
