// Fine pruning (Mikkelsen): each pixel's position is rebuilt from depth and tested against the exact
// shape of each light in its tile's list. The results are kept for each block rather than merged
// over the tile, so a pixel shades with only the lights that touch its own 4×4 block.

struct PrunedLists {
  demand: u32,
  words: array<u32>,
}

var<storage, read_write> lists: PrunedLists;

// Outside every light, yet small enough to square.
const NOWHERE = 1e18;

// The world-space positions of one row of a block, from the eye.
fn rowPositions(block: vec2u, row: u32) -> Points {
  let xs = blockColumns(block);
  let y = blockRow(block, row);
  let depth = loadDepths(xs, y);
  let terms = view.distanceTerms;
  let isSky = depth == vec4f(SKY_DEPTH);
  let safeDepth = select(depth, vec4f(1.0), isSky);
  let distance = (terms.x * safeDepth + terms.y) / (terms.z * safeDepth + terms.w);
  let spread = select(distance, vec4f(1.0), view.orthographic > 0.0);
  let clipX = (vec4f(xs) + 0.5) / view.size.x * 2.0 - 1.0;
  let clipY = 1.0 - (f32(y) + 0.5) / view.size.y * 2.0;
  let inView = Points(
    (clipX * view.halfExtent.x + view.centre.x) * spread,
    (clipY * view.halfExtent.y + view.centre.y) * spread,
    -distance,
  );
  // The inverse of a rotation is its transpose, so these columns are the rows that are needed.
  let x = along(inView, view.viewFromWorld[0].xyz);
  return Points(
    select(x, vec4f(NOWHERE), isSky),
    along(inView, view.viewFromWorld[1].xyz),
    along(inView, view.viewFromWorld[2].xyz),
  );
}

@compute @workgroup_size(8, 8)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  let block = id.xy;
  let tile = block / BLOCKS_ACROSS;
  if (any(tile >= tileCounts())) {
    return;
  }
  let list = TileList(lists.words[tileIndex(tile) * 2u], lists.words[tileIndex(tile) * 2u + 1u]);
  if (list.start == 0u || list.length == 0u) {
    return;
  }
  let first = rowPositions(block, 0u);
  let second = rowPositions(block, 1u);
  let third = rowPositions(block, 2u);
  let fourth = rowPositions(block, 3u);
  let eye = eyePosition();

  var mask = 0u;
  for (var entry = 0u; entry < list.length; entry++) {
    let volume = volumeOf(lists.words[list.start + entry], eye);
    let inUpperHalf = holds(volume, first) | holds(volume, second);
    let inLowerHalf = holds(volume, third) | holds(volume, fourth);
    mask |= u32(any(inUpperHalf | inLowerHalf)) << (entry % 32u);
    if (entry % 32u == 31u || entry + 1u == list.length) {
      lists.words[blockMaskAt(list, block, entry / 32u)] = mask;
      mask = 0u;
    }
  }
}
