// AssemblyScript: plain functions over caller-owned memory. `bun run kernels` rebuilds the .wasm.
// A pose is a position, a rotation and a scale for each joint, then the morph weights.
import { AFFINE_BYTES, compose, lerp, multiply, normalize, slerp } from "../../math/simd.as";
import { CUBIC_ROTATION, LINEAR, SPHERICAL, STEP, TIMELINE_WORDS, TRACK_WORDS } from "./layout";

const JOINT_BYTES: usize = 48;
const BOX_BYTES: usize = 32;

function timeOf(times: usize, key: u32): f32 {
  return load<f32>(times + key * 4);
}

/** The last key at or before `time`, or the first key if there is none. */
function findKey(times: usize, count: u32, time: f32): u32 {
  const first = timeOf(times, 0);
  const last = timeOf(times, count - 1);
  if (time >= last) return count - 1;
  if (time < first) return 0;

  // Most clips are evenly sampled, so the first guess is usually right.
  const guess = min(<u32>(((time - first) / (last - first)) * <f32>(count - 1)), count - 2);
  if (timeOf(times, guess) <= time && time < timeOf(times, guess + 1)) return guess;

  let low: u32 = 0;
  let high = count - 1;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (timeOf(times, middle) <= time) low = middle;
    else high = middle;
  }
  return low;
}

/** The Hermite spline between two keys, each an in-tangent, a value and an out-tangent. */
function spline(key: usize, nextKey: usize, t: f32, seconds: f32): v128 {
  const value = lerp(v128.load(key, 16), v128.load(nextKey, 16), t * t * (3 - 2 * t));
  const leaving = f32x4.mul(v128.load(key, 32), f32x4.splat(seconds * t * (t - 1) * (t - 1)));
  const arriving = f32x4.mul(v128.load(nextKey), f32x4.splat(seconds * t * t * (t - 1)));
  return f32x4.add(value, f32x4.add(leaving, arriving));
}

/** Writes the clip at `time` into `pose`, with `restPose` wherever the clip has no track. */
export function sample(clip: usize, time: f32, restPose: usize, pose: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) v128.store(pose + at, v128.load(restPose + at));

  let cursor = clip + 4;
  for (let timelines = load<u32>(clip); timelines > 0; timelines--) {
    const times = load<u32>(cursor);
    const keyCount = load<u32>(cursor, 4);
    const trackCount = load<u32>(cursor, 8);
    cursor += TIMELINE_WORDS * 4;

    const key = findKey(times, keyCount, time);
    const next = min(key + 1, keyCount - 1);
    const seconds = timeOf(times, next) - timeOf(times, key);
    const amount: f32 = seconds > 0 ? max<f32>((time - timeOf(times, key)) / seconds, 0) : 0;

    for (let track: u32 = 0; track < trackCount; track++) {
      const values = load<u32>(cursor);
      const target = pose + load<u32>(cursor, 4);
      const kind = load<i32>(cursor, 8);
      cursor += TRACK_WORDS * 4;

      let value = v128.load(values + key * 16);
      if (kind === SPHERICAL) value = slerp(value, v128.load(values + next * 16), amount);
      else if (kind === LINEAR) value = lerp(value, v128.load(values + next * 16), amount);
      else if (kind !== STEP) {
        value = spline(values + key * 48, values + next * 48, amount, seconds);
        if (kind === CUBIC_ROTATION) value = normalize(value);
      }
      v128.store(target, value);
    }
  }
}

/** Moves `pose` towards `other` by `amount`, in 0..1. */
export function blend(pose: usize, other: usize, amount: f32, joints: u32, bytes: usize): void {
  let at: usize = 0;
  for (; at < joints * JOINT_BYTES; at += JOINT_BYTES) {
    const from = pose + at;
    const to = other + at;
    v128.store(from, lerp(v128.load(from), v128.load(to), amount));
    v128.store(from, slerp(v128.load(from, 16), v128.load(to, 16), amount), 16);
    v128.store(from, lerp(v128.load(from, 32), v128.load(to, 32), amount), 32);
  }
  for (; at < bytes; at += 16) {
    v128.store(pose + at, lerp(v128.load(pose + at), v128.load(other + at), amount));
  }
}

/** Writes each joint's model-space matrix. The matrix just before `matrices` is the identity. */
export function localToModel(pose: usize, parents: usize, joints: u32, matrices: usize): void {
  for (let joint: u32 = 0; joint < joints; joint++) {
    const parent = matrices + load<i32>(parents + joint * 4) * AFFINE_BYTES;
    const local = pose + joint * JOINT_BYTES;
    const out = matrices + joint * AFFINE_BYTES;
    compose(out, parent, v128.load(local), v128.load(local, 16), v128.load(local, 32));
  }
}

/** The x, y and z lanes hold the sums of the lanes of a, b and c. */
function sumEach(a: v128, b: v128, c: v128): v128 {
  const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
  const cc = f32x4.add(c, f32x4.shuffle(c, c, 2, 3, 2, 3));
  return f32x4.add(f32x4.shuffle(ab, cc, 0, 1, 4, 4), f32x4.shuffle(ab, cc, 2, 3, 5, 5));
}

/**
 * Writes the skinning matrices to `palette`, and to `box` a packed model-space box around the skin.
 * A vertex is a weighted mean of points inside its joints' boxes, so their union holds it.
 */
export function skin(
  matrices: usize,
  rows: usize,
  inverseBinds: usize,
  jointBoxes: usize,
  count: u32,
  palette: usize,
  box: usize,
): void {
  let low = f32x4.splat(1e30);
  let high = f32x4.splat(-1e30);
  for (let joint: u32 = 0; joint < count; joint++) {
    const out = palette + joint * AFFINE_BYTES;
    const modelFromJoint = matrices + load<u32>(rows + joint * 4) * AFFINE_BYTES;
    multiply(out, modelFromJoint, inverseBinds + joint * AFFINE_BYTES);

    const jointBox = jointBoxes + joint * BOX_BYTES;
    if (load<f32>(jointBox, 16) < 0) continue;
    const centre = f32x4.replace_lane(v128.load(jointBox), 3, 1);
    const half = v128.load(jointBox, 16);
    const x = v128.load(out);
    const y = v128.load(out, 16);
    const z = v128.load(out, 32);
    const moved = sumEach(f32x4.mul(x, centre), f32x4.mul(y, centre), f32x4.mul(z, centre));
    const reach = sumEach(
      f32x4.mul(f32x4.abs(x), half),
      f32x4.mul(f32x4.abs(y), half),
      f32x4.mul(f32x4.abs(z), half),
    );
    low = f32x4.pmin(low, f32x4.sub(moved, reach));
    high = f32x4.pmax(high, f32x4.add(moved, reach));
  }
  v128.store(box, f32x4.mul(f32x4.add(high, low), f32x4.splat(0.5)));
  v128.store(box, f32x4.mul(f32x4.sub(high, low), f32x4.splat(0.5)), 16);
}
