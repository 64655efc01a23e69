// Marks the lights that overlap each column and each row of tiles. A tile then finds its candidates
// by ANDing two masks, 32 lights at a time, rather than by testing every box.

var<storage> bounds: array<LightBounds>;
var<storage, read_write> masks: array<u32>;

@compute @workgroup_size(64)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  let line = id.x;
  let word = id.y;
  let tiles = tileCounts();
  if (line >= tiles.x + tiles.y) {
    return;
  }
  let isRow = line >= tiles.x;
  let tile = select(line, line - tiles.x, isRow);
  let shift = select(0u, 16u, isRow);

  var mask = 0u;
  for (var bit = 0u; bit < min(32u, lightSummary.localCount - word * 32u); bit++) {
    let box = bounds[word * 32u + bit];
    let first = ((box.first >> shift) & 0xffffu) / TILE_SIZE;
    let last = ((box.last >> shift) & 0xffffu) / TILE_SIZE;
    mask |= u32(first <= tile && tile <= last) << bit;
  }
  masks[line * wordsFor(lightSummary.localCount) + word] = mask;
}
