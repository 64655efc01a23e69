// One workgroup builds one tile's list (Mikkelsen): the lights whose boxes overlap the tile's depth
// range, and with FINE only those that hold one of its pixels. Lists keep the lights' own order, so
// they are sorted by shape.

struct WritableLists {
  demand: atomic<u32>,
  words: array<u32>,
}

var depths: texture_depth_2d;
var<storage> bounds: array<LightBounds>;
var<storage> masks: array<u32>;
var<storage, read_write> lists: WritableLists;

const THREADS = 64u;
// A tile with more candidates than this keeps them all, unpruned.
const MOST_PRUNED = 1024u;

// Depths are not negative, so their bits order as they do. Both of these start at zero.
var<workgroup> nearestDepth: atomic<u32>;
var<workgroup> invertedFarthestDepth: atomic<u32>;
// For each thread, first how many candidates it found, then how many lie before its own.
var<workgroup> shares: array<u32, THREADS>;
var<workgroup> candidateCount: u32;
var<workgroup> listStart: u32;

#if FINE
var<workgroup> candidates: array<u32, MOST_PRUNED>;
var<workgroup> kept: array<atomic<u32>, MOST_PRUNED / 32u>;
#endif

// The depths of a 2×2 block. Beyond the picture's edge they repeat the last pixel.
fn loadDepths(xs: vec4u, ys: vec4u) -> vec4f {
  var block: vec4f;
  block.x = textureLoad(depths, vec2u(xs.x, ys.x), 0);
  block.y = textureLoad(depths, vec2u(xs.y, ys.y), 0);
  block.z = textureLoad(depths, vec2u(xs.z, ys.z), 0);
  block.w = textureLoad(depths, vec2u(xs.w, ys.w), 0);
  return block;
}

fn largest(values: vec4u) -> u32 {
  return max(max(values.x, values.y), max(values.z, values.w));
}

fn widenDepthRange(block: vec4f) {
  let bits = bitcast<vec4u>(abs(block));
  atomicMax(&nearestDepth, largest(bits));
#if FORWARD
  atomicMax(&invertedFarthestDepth, largest(~bits));
#else
  atomicMax(&invertedFarthestDepth, largest(select(~bits, vec4u(0u), block == vec4f(SKY_DEPTH))));
#endif
}

// The nearest and the farthest distance at which a light matters to the tile.
fn distanceRange() -> vec2f {
  let nearest = bitcast<f32>(atomicLoad(&nearestDepth));
  let farthestBits = ~atomicLoad(&invertedFarthestDepth);
#if FORWARD
  return vec2f(view.near, viewDistance(bitcast<f32>(farthestBits)));
#else
  if (nearest == SKY_DEPTH) {
    return vec2f(1e30, -1e30);
  }
  return vec2f(viewDistance(nearest), viewDistance(bitcast<f32>(farthestBits)));
#endif
}

// Which of 32 lights have boxes that overlap the tile.
fn overlapping(tile: vec2u, word: u32, range: vec2f) -> u32 {
  let wordCount = maskWordCount();
  let onScreen = masks[tile.x * wordCount + word] & masks[(tileCounts().x + tile.y) * wordCount + word];
  var result = 0u;
  for (var rest = onScreen; rest != 0u; rest &= rest - 1u) {
    let bit = firstTrailingBit(rest);
    let index = word * 32u + bit;
    result |= u32(bounds[index].nearest <= range.y && bounds[index].farthest >= range.x) << bit;
  }
  return result;
}

// Reserves room for the tile's list. If there is none, its start stays 0: every light.
fn allocateList(tile: vec2u, length: u32) {
  let tiles = tileCounts();
  var start = 0u;
  // Stopping short keeps the counter from wrapping round.
  if (atomicLoad(&lists.demand) < 0x40000000u) {
    start = tiles.x * tiles.y * 2u + atomicAdd(&lists.demand, length);
  }
  if (length == 0u) {
    start = 1u;
  } else if (start + length > arrayLength(&lists.words)) {
    start = 0u;
  }
  lists.words[tileHeader(tile)] = start;
  lists.words[tileHeader(tile) + 1u] = length;
  listStart = start;
}

#if FINE
fn blockPositions(xs: vec4u, ys: vec4u, block: vec4f) -> Points {
  let a = worldPosition(vec2f(vec2u(xs.x, ys.x)) + 0.5, block.x);
  let b = worldPosition(vec2f(vec2u(xs.y, ys.y)) + 0.5, block.y);
  let c = worldPosition(vec2f(vec2u(xs.z, ys.z)) + 0.5, block.z);
  let d = worldPosition(vec2f(vec2u(xs.w, ys.w)) + 0.5, block.w);
  return Points(vec4f(a.x, b.x, c.x, d.x), vec4f(a.y, b.y, c.y, d.y), vec4f(a.z, b.z, c.z, d.z));
}

// Marks the candidates that hold one of this thread's pixels.
fn markKept(count: u32, points: Points, isSurface: vec4<bool>) {
  for (var first = 0u; first < count; first += 32u) {
    var mask = 0u;
    for (var bit = 0u; bit < min(32u, count - first); bit++) {
      mask |= u32(any(volumeHolds(candidates[first + bit], points) & isSurface)) << bit;
    }
    atomicOr(&kept[first / 32u], mask);
  }
}

fn keptBefore(candidate: u32) -> u32 {
  var total = 0u;
  for (var first = 0u; first < candidate; first += 32u) {
    let wanted = 0xffffffffu >> (32u - min(32u, candidate - first));
    total += countOneBits(atomicLoad(&kept[first / 32u]) & wanted);
  }
  return total;
}
#endif

@compute @workgroup_size(8, 8)
fn computeMain(
  @builtin(workgroup_id) group: vec3u,
  @builtin(global_invocation_id) id: vec3u,
  @builtin(local_invocation_index) thread: u32,
) {
  let tile = group.xy;
  let lastPixel = vec2u(view.size) - 1u;
  let xs = min(id.x * 2u + vec4u(0u, 1u, 0u, 1u), vec4u(lastPixel.x));
  let ys = min(id.y * 2u + vec4u(0u, 0u, 1u, 1u), vec4u(lastPixel.y));
  let block = loadDepths(xs, ys);
  widenDepthRange(block);
  workgroupBarrier();

  // Each thread takes a run of mask words, so that the threads' finds join up in order.
  let range = distanceRange();
  let wordsEach = (maskWordCount() + THREADS - 1u) / THREADS;
  let firstWord = thread * wordsEach;
  let endWord = min(firstWord + wordsEach, maskWordCount());
  var found = 0u;
  for (var word = firstWord; word < endWord; word++) {
    found += countOneBits(overlapping(tile, word, range));
  }
  shares[thread] = found;
  workgroupBarrier();

  var mostPruned = 0u;
#if FINE
  mostPruned = MOST_PRUNED;
#endif
  if (thread == 0u) {
    var total = 0u;
    for (var other = 0u; other < THREADS; other++) {
      let share = shares[other];
      shares[other] = total;
      total += share;
    }
    candidateCount = total;
    if (total == 0u || total > mostPruned) {
      allocateList(tile, total);
    }
  }
  let count = workgroupUniformLoad(&candidateCount);
  let isPruned = count > 0u && count <= mostPruned;

  var next = shares[thread];
  for (var word = firstWord; word < endWord && found > 0u; word++) {
    for (var rest = overlapping(tile, word, range); rest != 0u; rest &= rest - 1u) {
      let index = word * 32u + firstTrailingBit(rest);
#if FINE
      if (isPruned) {
        candidates[next] = index;
      }
#endif
      if (!isPruned && listStart != 0u) {
        lists.words[listStart + next] = index;
      }
      next++;
    }
  }

#if FINE
  if (!isPruned) {
    return;
  }
  workgroupBarrier();
  let isSurface = block != vec4f(SKY_DEPTH);
  markKept(count, blockPositions(xs, ys, select(vec4f(1.0), block, isSurface)), isSurface);
  workgroupBarrier();

  if (thread == 0u) {
    allocateList(tile, keptBefore(count));
  }
  let start = workgroupUniformLoad(&listStart);
  for (var candidate = thread; candidate < count && start != 0u; candidate += THREADS) {
    if (((atomicLoad(&kept[candidate / 32u]) >> (candidate % 32u)) & 1u) != 0u) {
      lists.words[start + keptBefore(candidate)] = candidates[candidate];
    }
  }
#endif
}
