// Kaplinski's packing of a unit vector into 16 bits a component: a stereographic disc squeezed into
// a diamond, with the lower hemisphere folded out into the square's corners.

// An even count of steps puts 0 and ±1 exactly on a step.
const NORMAL_STEPS = 65534.0;

fn mirrorOverDiamond(point: vec2f) -> vec2f {
  return (1.0 - abs(point.yx)) * select(vec2f(-1.0), vec2f(1.0), point >= vec2f(0.0));
}

// How much longer a vector is by the sum of its components than as the crow flies.
fn diamondRatio(point: vec2f) -> f32 {
  let size = length(point);
  return select(1.0, (abs(point.x) + abs(point.y)) / size, size > 1e-12);
}

fn packNormal(normal: vec3f) -> vec4f {
  let disc = normal.xy / (1.0 + abs(normal.z));
  let diamond = disc / diamondRatio(disc);
  let square = select(diamond, mirrorOverDiamond(diamond), normal.z < 0.0);
  let steps = vec2u(round(saturate(square * 0.5 + 0.5) * NORMAL_STEPS));
  return vec4f(vec4u(steps.x >> 8u, steps.x & 255u, steps.y >> 8u, steps.y & 255u)) / 255.0;
}

fn unpackNormal(packed: vec4f) -> vec3f {
  let bytes = round(packed * 255.0);
  let square = (bytes.xz * 256.0 + bytes.yw) * (2.0 / NORMAL_STEPS) - 1.0;
  let isLower = abs(square.x) + abs(square.y) > 1.0;
  let diamond = select(square, mirrorOverDiamond(square), isLower);
  let disc = diamond * diamondRatio(diamond);
  let scale = 2.0 / (1.0 + dot(disc, disc));
  return vec3f(disc * scale, select(scale - 1.0, 1.0 - scale, isLower));
}
