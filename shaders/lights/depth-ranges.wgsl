// The depth range of each block, stored tile by tile.

var<storage, read_write> ranges: array<DepthRange>;

fn least(values: vec4f) -> f32 {
  return min(min(values.x, values.y), min(values.z, values.w));
}

@compute @workgroup_size(8, 8)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  let block = id.xy;
  let tile = block / BLOCKS_ACROSS;
  if (any(tile >= tileCounts())) {
    return;
  }
  let xs = blockColumns(block);
  var nearest = vec4f(SKY_DEPTH);
  var farthest = vec4f(1.0);
  var farthestOfAll = vec4f(1.0);
  for (var row = 0u; row < BLOCK_SIZE; row++) {
    let depth = loadDepths(xs, blockRow(block, row));
    nearest = max(nearest, depth);
    farthest = min(farthest, select(depth, vec4f(1.0), depth == vec4f(SKY_DEPTH)));
    farthestOfAll = min(farthestOfAll, depth);
  }
  let range = DepthRange(-least(-nearest), least(farthest), least(farthestOfAll));
  ranges[tileIndex(tile) * BLOCKS_PER_TILE + blockInTile(block)] = range;
}
