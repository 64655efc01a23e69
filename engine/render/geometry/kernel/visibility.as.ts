// AssemblyScript: bounds, frustum culling and grouping. It works in the transform kernel's memory.
import { AFFINE_BYTES, dotSplat } from "../../../math/simd.as";
import { BLENDED, INSTANCE_ENTITY, ITEM_BATCH, ITEM_HAS_BOX, LEFT_OUT } from "./layout";

/** Of an item, an instance and a packed box alike. */
const RECORD_BYTES: usize = 32;

// Addresses of the arrays. By item:
export let items: usize = 0;
export let boxes: usize = 0;
// By batch. The last float of a box is how far its material may move a vertex.
export let batchBoxes: usize = 0;
export let cursors: usize = 0;
// By entity:
export let tints: usize = 0;
export let glows: usize = 0;
export let mirrored: usize = 0;
export let filterFlags: usize = 0;
let matrices: usize = 0;
// Of the latest view. The planes are eight of x, then of y, of z and of the offset.
export let planes: usize = 0;
export let visible: usize = 0;
export let blended: usize = 0;
export let instances: usize = 0;
export let blendedCount: u32 = 0;

/** Lays the arrays out from `start`, within the transform kernel's `SPARE_BYTES` for each slot. */
export function allocate(start: usize, slots: usize, worldMatrices: usize): void {
  matrices = worldMatrices;
  planes = start;
  items = planes + 128;
  boxes = items + slots * RECORD_BYTES;
  batchBoxes = boxes + slots * RECORD_BYTES;
  instances = batchBoxes + slots * RECORD_BYTES;
  cursors = instances + slots * RECORD_BYTES;
  visible = cursors + slots * 4;
  blended = visible + slots * 4;
  tints = blended + slots * 4;
  glows = tints + slots * 12;
  mirrored = glows + slots * 4;
  filterFlags = mirrored + slots;
}

/** The three floats at `weights`, times `x`, `y` and `z`. */
function combine(weights: usize, x: v128, y: v128, z: v128): v128 {
  const first = f32x4.mul(v128.load32_splat(weights), x);
  const second = f32x4.mul(v128.load32_splat(weights, 4), y);
  return f32x4.add(f32x4.add(first, second), f32x4.mul(v128.load32_splat(weights, 8), z));
}

function rotateLanes(vector: v128): v128 {
  return f32x4.shuffle(vector, vector, 1, 2, 0, 3);
}

function isLeftHanded(x: v128, y: v128, z: v128): bool {
  const cross = f32x4.sub(f32x4.mul(x, rotateLanes(y)), f32x4.mul(rotateLanes(x), y));
  return f32x4.extract_lane(dotSplat(rotateLanes(cross), z), 0) < 0;
}

/** Finds each item's world-space box. True if that also changed any entity's flag in `mirrored`. */
export function place(count: u32): bool {
  let hasFlipped = false;
  for (let offset: usize = 0; offset < count * RECORD_BYTES; offset += RECORD_BYTES) {
    const item = items + offset;
    const entity = load<u32>(item);
    const rows = matrices + entity * AFFINE_BYTES;
    const zero = f32x4.splat(0);
    const upperLeft = f32x4.shuffle(v128.load(rows), v128.load(rows, 16), 0, 4, 1, 5);
    const upperRight = f32x4.shuffle(v128.load(rows), v128.load(rows, 16), 2, 6, 3, 7);
    const lowerLeft = f32x4.shuffle(v128.load(rows, 32), zero, 0, 4, 1, 5);
    const lowerRight = f32x4.shuffle(v128.load(rows, 32), zero, 2, 6, 3, 7);
    const x = f32x4.shuffle(upperLeft, lowerLeft, 0, 1, 4, 5);
    const y = f32x4.shuffle(upperLeft, lowerLeft, 2, 3, 6, 7);
    const z = f32x4.shuffle(upperRight, lowerRight, 0, 1, 4, 5);
    const origin = f32x4.shuffle(upperRight, lowerRight, 2, 3, 6, 7);

    const box = boxes + offset;
    const shared = batchBoxes + load<u32>(item, ITEM_BATCH * 4) * RECORD_BYTES;
    const local = load<u32>(item, ITEM_HAS_BOX * 4) ? box : shared;
    const centre = f32x4.add(combine(local, x, y, z), origin);
    const halfSize = combine(local + 16, f32x4.abs(x), f32x4.abs(y), f32x4.abs(z));
    v128.store(box, centre);
    v128.store(box, f32x4.add(halfSize, v128.load32_splat(shared, 28)), 16);

    const isMirrored = isLeftHanded(x, y, z);
    if (isMirrored === load<bool>(mirrored + entity)) continue;
    store<bool>(mirrored + entity, isMirrored);
    hasFlipped = true;
  }
  return hasFlipped;
}

/** Whether the box is wholly behind any of the four planes whose x are at `group`. */
function isBehind(box: usize, group: usize): bool {
  const x = v128.load(group);
  const y = v128.load(group, 32);
  const z = v128.load(group, 64);
  const distance = f32x4.add(combine(box, x, y, z), v128.load(group, 96));
  const reach = combine(box + 16, f32x4.abs(x), f32x4.abs(y), f32x4.abs(z));
  return v128.any_true(f32x4.lt(f32x4.add(distance, reach), f32x4.splat(0)));
}

function cursorOf(item: u32): usize {
  return cursors + load<u32>(items + item * RECORD_BYTES, ITEM_BATCH * 4) * 4;
}

/**
 * Lists the items that the planes may hold, in `visible` or `blended`, and counts the opaque ones
 * in their cursors and in all. Unless `wanted` is −1, an entity's filter flag must equal it.
 */
export function cull(count: u32, wanted: i32): u32 {
  let opaqueCount: u32 = 0;
  blendedCount = 0;
  for (let item: u32 = 0; item < count; item++) {
    const box = boxes + item * RECORD_BYTES;
    if (isBehind(box, planes) || isBehind(box, planes + 16)) continue;
    const entity = load<u32>(items + item * RECORD_BYTES, INSTANCE_ENTITY * 4);
    if (wanted >= 0 && <i32>load<u8>(filterFlags + entity) !== wanted) continue;
    const cursor = cursorOf(item);
    const counted = load<i32>(cursor);
    if (counted === BLENDED) store<u32>(blended + blendedCount++ * 4, item);
    else if (counted !== LEFT_OUT) {
      store<i32>(cursor, counted + 1);
      store<u32>(visible + opaqueCount++ * 4, item);
    }
  }
  return opaqueCount;
}

/** Makes an instance of each of `visible`: an opaque one at its batch's cursor, the rest in order. */
export function gather(opaqueCount: u32, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const item = load<u32>(visible + index * 4);
    let slot = index;
    if (index < opaqueCount) {
      slot = load<u32>(cursorOf(item));
      store<u32>(cursorOf(item), slot + 1);
    }
    const from = items + item * RECORD_BYTES;
    const to = instances + slot * RECORD_BYTES;
    const entity = load<u32>(from, INSTANCE_ENTITY * 4);
    v128.store(to, v128.load32_lane(glows + entity * 4, v128.load(from), 3));
    v128.store(to, i32x4.replace_lane(v128.load(tints + entity * 12), 3, entity), 16);
  }
}
