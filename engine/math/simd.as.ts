// AssemblyScript helpers shared by the kernels. An affine matrix is three rows of four floats.

export const AFFINE_BYTES: usize = 48;

export function lerp(from: v128, to: v128, amount: f32): v128 {
  return f32x4.add(from, f32x4.mul(f32x4.sub(to, from), f32x4.splat(amount)));
}

/** The dot product, in every lane. */
export function dotSplat(a: v128, b: v128): v128 {
  const products = f32x4.mul(a, b);
  const pairs = f32x4.add(products, f32x4.shuffle(products, products, 1, 0, 3, 2));
  return f32x4.add(pairs, f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
}

export function normalize(value: v128): v128 {
  const length = f32x4.sqrt(dotSplat(value, value));
  return f32x4.div(value, f32x4.pmax(length, f32x4.splat(1e-20)));
}

/**
 * Spherical interpolation along the shorter arc, with no trigonometry. sin(tθ) / sin θ is a power
 * series in cos θ − 1 (Eberly), summed here for t and 1 − t at once until it stops moving.
 */
export function slerp(from: v128, to: v128, amount: f32): v128 {
  const cosine = dotSplat(from, to);
  const nearer = v128.xor(to, v128.and(cosine, f32x4.splat(-0.0)));
  const distance = f32x4.sub(f32x4.abs(cosine), f32x4.splat(1));

  let term = f32x4.replace_lane(f32x4.splat(amount), 0, 1 - amount);
  let weights = term;
  const squares = f32x4.mul(term, term);
  for (let order: f32 = 1; order < 24; order += 1) {
    const ratio = f32x4.sub(squares, f32x4.splat(order * order));
    const step = f32x4.mul(distance, f32x4.splat(1 / (order * (2 * order + 1))));
    term = f32x4.mul(term, f32x4.mul(ratio, step));
    weights = f32x4.add(weights, term);
    if (!v128.any_true(f32x4.gt(f32x4.abs(term), f32x4.splat(1e-6)))) break;
  }
  return f32x4.add(
    f32x4.mul(from, f32x4.shuffle(weights, weights, 0, 0, 0, 0)),
    f32x4.mul(nearer, f32x4.shuffle(weights, weights, 1, 1, 1, 1)),
  );
}

function combineRows(left: usize, first: v128, second: v128, third: v128): v128 {
  const xy = f32x4.add(
    f32x4.mul(v128.load32_splat(left), first),
    f32x4.mul(v128.load32_splat(left, 4), second),
  );
  const translation = v128.load32_lane(left, f32x4.splat(0), 3, 12);
  return f32x4.add(xy, f32x4.add(f32x4.mul(v128.load32_splat(left, 8), third), translation));
}

/** out = left × the matrix with the given rows. `out` must not be `left`. */
function multiplyRows(out: usize, left: usize, first: v128, second: v128, third: v128): void {
  v128.store(out, combineRows(left, first, second, third));
  v128.store(out, combineRows(left + 16, first, second, third), 16);
  v128.store(out, combineRows(left + 32, first, second, third), 32);
}

/** out = left × right. `out` must not be `left`. */
export function multiply(out: usize, left: usize, right: usize): void {
  multiplyRows(out, left, v128.load(right), v128.load(right, 16), v128.load(right, 32));
}

/** out = parent × translation × rotation × scale. `out` must not be `parent`. */
export function compose(out: usize, parent: usize, position: v128, q: v128, scale: v128): void {
  // Shuffles in place of vectors of signs: V8 builds a constant vector anew at every use.
  const doubled = f32x4.add(q, q);
  const squares = f32x4.mul(q, doubled);
  const diagonal = f32x4.sub(
    f32x4.sub(f32x4.splat(1), f32x4.shuffle(squares, squares, 1, 2, 0, 3)),
    f32x4.shuffle(squares, squares, 2, 0, 1, 3),
  );
  // Twice xy, yz and zx, plus and minus twice wz, wx and wy.
  const products = f32x4.mul(doubled, f32x4.shuffle(q, q, 1, 2, 0, 3));
  const turns = f32x4.mul(
    f32x4.shuffle(doubled, doubled, 3, 3, 3, 3),
    f32x4.shuffle(q, q, 2, 0, 1, 3),
  );
  // Each lane belongs to the column of the same number.
  const onDiagonal = f32x4.mul(diagonal, scale);
  const below = f32x4.mul(f32x4.add(products, turns), scale);
  const differences = f32x4.sub(products, turns);
  const above = f32x4.mul(f32x4.shuffle(differences, differences, 2, 0, 1, 3), scale);

  multiplyRows(
    out,
    parent,
    joinRow(onDiagonal, above, below, f32x4.shuffle(position, position, 0, 0, 0, 0)),
    joinRow(below, onDiagonal, above, f32x4.shuffle(position, position, 1, 1, 1, 1)),
    joinRow(above, below, onDiagonal, f32x4.shuffle(position, position, 2, 2, 2, 2)),
  );
}

/** The first lane of `a`, the second of `b`, and so on. */
function joinRow(a: v128, b: v128, c: v128, d: v128): v128 {
  return f32x4.shuffle(
    f32x4.shuffle(a, b, 0, 5, 2, 3),
    f32x4.shuffle(c, d, 0, 1, 2, 7),
    0,
    1,
    6,
    7,
  );
}
