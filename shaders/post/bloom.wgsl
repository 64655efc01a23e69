// One step of halving or doubling, with Bjørge's dual filter.

struct Settings {
  threshold: f32,
  weight: f32,
  // How much of the target it replaces.
  cover: f32,
}

var source: texture_2d<f32>;
var bilinear: sampler;
var<uniform> settings: Settings;

// A lone glint any brighter would flicker as a large blob.
const BRIGHTEST_GLOW = 60.0;

fn tap(uv: vec2f) -> vec3f {
  let color = textureSampleLevel(source, bilinear, uv, 0.0).rgb;
#if BRIGHT_PARTS
  let brightness = max(max(color.r, max(color.g, color.b)) * exposure(), 1e-6);
  // The threshold has a soft knee, half its height wide on each side.
  let knee = max(settings.threshold * 0.5, 1e-6);
  let onKnee = clamp(brightness - settings.threshold + knee, 0.0, 2.0 * knee);
  let excess = max(onKnee * onKnee / (4.0 * knee), brightness - settings.threshold);
  return color * (min(excess, BRIGHTEST_GLOW) / brightness);
#else
  return color;
#endif
}

fn diagonalTaps(uv: vec2f, reach: vec2f) -> vec3f {
  let flipped = vec2f(reach.x, -reach.y);
  return tap(uv + reach) + tap(uv - reach) + tap(uv + flipped) + tap(uv - flipped);
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let texel = 1.0 / vec2f(textureDimensions(source));
#if ENLARGE
  let across = vec2f(texel.x, 0.0);
  let down = vec2f(0.0, texel.y);
  let sides = tap(point.uv + across) + tap(point.uv - across) + tap(point.uv + down) + tap(point.uv - down);
  let color = (sides + 2.0 * diagonalTaps(point.uv, texel * 0.5)) / 12.0;
#else
  let color = (4.0 * tap(point.uv) + diagonalTaps(point.uv, texel)) / 8.0;
#endif
  return vec4f(color * settings.weight, settings.cover);
}
