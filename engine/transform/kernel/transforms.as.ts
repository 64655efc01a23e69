// AssemblyScript: local transforms to world matrices. `bun run kernels` rebuilds the .wasm.
import { AFFINE_BYTES, compose, lerp, multiply, slerp } from "../../math/simd.as";
import {
  FIXED_BYTES,
  HAS_OFFSET,
  MOVING,
  PRESENT,
  REPAIRED,
  SLOT_BYTES,
  SPARE_BYTES,
  STALE,
  TELEPORTED,
} from "./flags";

/** A position, a rotation and a scale, each padded to 16 bytes. */
const TRS_BYTES: usize = 48;

// Addresses of the arrays, all indexed by entity. Slot 0 is no entity: its matrix is the identity.
export let positions: usize = 0;
export let rotations: usize = 0;
export let scales: usize = 0;
export let parents: usize = 0;
export let flags: usize = 0;
export let offsets: usize = 0;
export let matrices: usize = 0;
export let spare: usize = 0;
export let stepStartPositions: usize = 0;
/** Twice the number of the update that last visited an entity, plus 1 if its matrix changed. */
let stamps: usize = 0;
let stepStartRotations: usize = 0;
let stepStartScales: usize = 0;
let stepEnds: usize = 0;
/** The values from which each matrix was last built. */
let built: usize = 0;
let stack: usize = 0;
let scratch: usize = 0;
let end: usize = 0;

let updateCount: u32 = 0;
/** The range of entities whose matrices the latest update changed. */
export let firstChanged: u32 = 0;
export let lastChanged: u32 = 0;
/** 1 once an entity is flagged `REPAIRED`. Whoever reports them clears it. */
export let hasRepaired: u32 = 0;

function reserve(bytes: usize): usize {
  const start = end;
  // The slack lets a 16-byte load read the last three-float value.
  end += (bytes + 79) & ~63;
  return start;
}

/** Lays the arrays out from `start`, in the bytes that `SLOT_BYTES` and `FIXED_BYTES` give. */
export function allocate(start: usize, slots: usize): void {
  end = start;
  positions = reserve(slots * 12);
  rotations = reserve(slots * 16);
  scales = reserve(slots * 12);
  parents = reserve(slots * 4);
  flags = reserve(slots);
  offsets = reserve(slots * AFFINE_BYTES);
  matrices = reserve(slots * AFFINE_BYTES);
  stamps = reserve(slots * 4);
  stepStartPositions = reserve(slots * 12);
  stepStartRotations = reserve(slots * 16);
  stepStartScales = reserve(slots * 12);
  stepEnds = reserve(slots * TRS_BYTES);
  built = reserve(slots * TRS_BYTES);
  stack = reserve(slots * 4);
  scratch = reserve(AFFINE_BYTES);
  spare = reserve(slots * SPARE_BYTES + 128);
  if (end > start + slots * SLOT_BYTES + FIXED_BYTES) unreachable();

  store<f32>(matrices, 1);
  store<f32>(matrices, 1, 20);
  store<f32>(matrices, 1, 40);
}

function loadVec3(array: usize, entity: u32): v128 {
  return f32x4.replace_lane(v128.load(array + entity * 12), 3, 0);
}

function differs(a: v128, b: v128): bool {
  return v128.any_true(v128.xor(a, b));
}

function storeTrs(at: usize, position: v128, rotation: v128, scale: v128): void {
  v128.store(at, position);
  v128.store(at, rotation, 16);
  v128.store(at, scale, 32);
}

/** A finite number less itself is zero; NaN and infinity give NaN. */
function isBroken(value: v128): bool {
  return v128.any_true(f32x4.sub(value, value));
}

function restore(entity: u32, value: usize, last: usize, bytes: usize): void {
  memory.copy(value, last, bytes);
  store<u8>(flags + entity, load<u8>(flags + entity) | REPAIRED);
  hasRepaired = 1;
}

/** Puts back the position, rotation or scale that was last shown, for any that is not finite. */
export function repair(entity: u32): void {
  const last = built + entity * TRS_BYTES;
  const rotation = rotations + entity * 16;
  if (isBroken(loadVec3(positions, entity))) restore(entity, positions + entity * 12, last, 12);
  if (isBroken(v128.load(rotation))) restore(entity, rotation, last + 16, 16);
  if (isBroken(loadVec3(scales, entity))) restore(entity, scales + entity * 12, last + 32, 12);
}

/** Gives a `STALE` entity, which may never have been shown, values for `repair` to put back. */
export function remember(entity: u32): void {
  repair(entity);
  const rotation = v128.load(rotations + entity * 16);
  storeTrs(
    built + entity * TRS_BYTES,
    loadVec3(positions, entity),
    rotation,
    loadVec3(scales, entity),
  );
}

/** Remembers where everything stands before a fixed step. */
export function beginStep(slots: u32): void {
  memory.copy(stepStartPositions, positions, slots * 12);
  memory.copy(stepStartRotations, rotations, slots * 16);
  memory.copy(stepStartScales, scales, slots * 12);
  const kept = i8x16.splat(<i8>~(TELEPORTED | MOVING));
  for (let at = flags; at < flags + slots; at += 16) v128.store(at, v128.and(v128.load(at), kept));
}

/** Notes what the step moved, and where to. */
export function endStep(slots: u32): void {
  for (let entity: u32 = 1; entity < slots; entity++) {
    const state = <i32>load<u8>(flags + entity);
    if ((state & (PRESENT | TELEPORTED)) !== PRESENT) continue;
    const position = loadVec3(positions, entity);
    const rotation = v128.load(rotations + entity * 16);
    const scale = loadVec3(scales, entity);
    const moved = v128.xor(position, loadVec3(stepStartPositions, entity));
    const turned = v128.xor(rotation, v128.load(stepStartRotations + entity * 16));
    const resized = v128.xor(scale, loadVec3(stepStartScales, entity));
    if (!v128.any_true(v128.or(moved, v128.or(turned, resized)))) continue;
    storeTrs(stepEnds + entity * TRS_BYTES, position, rotation, scale);
    store<u8>(flags + entity, state | MOVING);
  }
}

/** Rebuilds one matrix if it or its parent's has changed. The parent must have been visited. */
function visit(entity: u32, alpha: f32, stamp: u32): void {
  const state = <i32>load<u8>(flags + entity);
  let position = loadVec3(positions, entity);
  let rotation = v128.load(rotations + entity * 16);
  let scale = loadVec3(scales, entity);

  if (state & MOVING && alpha < 1) {
    // A value written after the step, by a per-frame system, is shown as it is.
    const stepEnd = stepEnds + entity * TRS_BYTES;
    if (!differs(position, v128.load(stepEnd))) {
      position = lerp(loadVec3(stepStartPositions, entity), position, alpha);
    }
    if (!differs(rotation, v128.load(stepEnd, 16))) {
      rotation = slerp(v128.load(stepStartRotations + entity * 16), rotation, alpha);
    }
    if (!differs(scale, v128.load(stepEnd, 32))) {
      scale = lerp(loadVec3(stepStartScales, entity), scale, alpha);
    }
  }

  const parent = load<u32>(parents + entity * 4);
  const last = built + entity * TRS_BYTES;
  const difference = v128.or(
    v128.xor(position, v128.load(last)),
    v128.or(v128.xor(rotation, v128.load(last, 16)), v128.xor(scale, v128.load(last, 32))),
  );
  const isForced = (state & STALE) | (load<u32>(stamps + parent * 4) & 1);
  if (!isForced && !v128.any_true(difference)) {
    store<u32>(stamps + entity * 4, stamp);
    return;
  }

  store<u8>(flags + entity, state & ~STALE);
  if (isBroken(f32x4.add(position, f32x4.add(rotation, scale)))) {
    // The step may have begun from a broken value, so there is nothing to interpolate from.
    repair(entity);
    position = loadVec3(positions, entity);
    rotation = v128.load(rotations + entity * 16);
    scale = loadVec3(scales, entity);
  }

  let parentMatrix = matrices + parent * AFFINE_BYTES;
  if (state & HAS_OFFSET) {
    multiply(scratch, parentMatrix, offsets + entity * AFFINE_BYTES);
    parentMatrix = scratch;
  }
  compose(matrices + entity * AFFINE_BYTES, parentMatrix, position, rotation, scale);
  storeTrs(last, position, rotation, scale);
  store<u32>(stamps + entity * 4, stamp | 1);
  if (entity < firstChanged) firstChanged = entity;
  if (entity > lastChanged) lastChanged = entity;
}

function isVisited(entity: u32, stamp: u32): bool {
  return (load<u32>(stamps + entity * 4) & ~1) === stamp;
}

/** Visits the entity, after those of its ancestors that have not been visited yet. */
function visitFromTop(entity: u32, alpha: f32, stamp: u32): void {
  let top = stack;
  let next = entity;
  while (!isVisited(load<u32>(parents + next * 4), stamp)) {
    store<u32>(top, next);
    top += 4;
    next = load<u32>(parents + next * 4);
  }
  while (true) {
    visit(next, alpha, stamp);
    if (top === stack) break;
    top -= 4;
    next = load<u32>(top);
  }
}

function nextStamp(): u32 {
  const stamp = ++updateCount << 1;
  store<u32>(stamps, stamp);
  return stamp;
}

/**
 * Brings every world matrix up to date. Entities are taken in slot order, which reads memory in a
 * straight line and needs no sorted list; a parent in a later slot is visited early.
 */
export function update(slots: u32, alpha: f32): void {
  const stamp = nextStamp();
  firstChanged = slots;
  lastChanged = 0;
  for (let entity: u32 = 1; entity < slots; entity++) {
    if (!(load<u8>(flags + entity) & PRESENT) || isVisited(entity, stamp)) continue;
    visitFromTop(entity, alpha, stamp);
  }
}

/** Brings one matrix up to date early, leaving the next `update` to pass the change on. */
export function updateOne(entity: u32, alpha: f32): void {
  visitFromTop(entity, alpha, nextStamp());
  for (let node = entity; node !== 0; node = load<u32>(parents + node * 4)) {
    if (load<u32>(stamps + node * 4) & 1) store<u8>(flags + node, load<u8>(flags + node) | STALE);
  }
}
