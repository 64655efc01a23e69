// PRUNED says that the lists have block masks.

struct Lists {
  demand: u32,
  words: array<u32>,
}

var<storage> lists: Lists;

// A walk through the lights of one pixel. It is one flat loop rather than a loop over mask words
// and another over bits, so that neighbouring pixels do not wait for each other at every word.
struct LightCursor {
  list: TileList,
  // Where the first mask of the pixel's block is.
  masks: u32,
  // The entries from 32 · word on that are still to come. None means that the walk is over.
  word: u32,
  pending: u32,
}

fn entriesOf(cursor: LightCursor) -> u32 {
#if PRUNED
  if (cursor.list.start != 0u) {
    return lists.words[cursor.masks + cursor.word * BLOCKS_PER_TILE];
  }
#endif
  return 0xffffffffu >> (32u - min(32u, cursor.list.length - cursor.word * 32u));
}

fn skipEmptyWords(cursor: ptr<function, LightCursor>) {
  while ((*cursor).pending == 0u && ((*cursor).word + 1u) * 32u < (*cursor).list.length) {
    (*cursor).word++;
    (*cursor).pending = entriesOf(*cursor);
  }
}

fn lightsAt(pixel: vec2f) -> LightCursor {
  let block = vec2u(pixel) / BLOCK_SIZE;
  let header = tileIndex(block / BLOCKS_ACROSS) * 2u;
  let start = lists.words[header];
  let length = select(lists.words[header + 1u], lightSummary.localCount, start == 0u);
  let list = TileList(start, length);
  var cursor = LightCursor(list, blockMaskAt(list, block, 0u), 0u, 0u);
  if (length > 0u) {
    cursor.pending = entriesOf(cursor);
  }
  skipEmptyWords(&cursor);
  return cursor;
}

// The next light's index. Call it only while `pending` is not 0.
fn nextLight(cursor: ptr<function, LightCursor>) -> u32 {
  let entry = (*cursor).word * 32u + firstTrailingBit((*cursor).pending);
  (*cursor).pending &= (*cursor).pending - 1u;
  skipEmptyWords(cursor);
  let start = (*cursor).list.start;
  return select(entry, lists.words[select(0u, start + entry, start != 0u)], start != 0u);
}
