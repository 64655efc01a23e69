struct Cascade {
  clipFromWorld: mat4x4f,
  // Metres that the filter reaches.
  filterReach: f32,
  // Turns a depth into the distance from the far end, in the cascade's own radii.
  radiiPerDepth: f32,
}

struct SunShadows {
  count: f32,
  // Between the filter's taps, in texture coordinates.
  spacing: f32,
  @align(16) cascades: array<Cascade, 4>,
}

var<uniform> sunShadows: SunShadows;
var sunShadowMap: texture_depth_2d_array;
var sunShadowSampler: sampler_comparison;

// The outer part of a cascade over which it gives way to the next.
const CASCADE_BLEND = 0.15;

fn cascadeVisibility(layer: u32, position: vec3f, normal: vec3f, towardsSun: vec3f) -> f32 {
  let cascade = sunShadows.cascades[layer];
  // Lifting the point clear of its own surface, by as much as the filter reaches, prevents acne.
  let slant = length(cross(normal, towardsSun));
  let lifted = position + (normal * slant * 1.5 + towardsSun * 0.5) * cascade.filterReach;
  let clip = cascade.clipFromWorld * vec4f(lifted, 1.0);
  let uv = clip.xy * vec2f(0.5, -0.5) + 0.5;

  var sum = 0.0;
  for (var tap = 0; tap < 9; tap++) {
    let step = vec2f(vec2i(tap % 3, tap / 3) - 1);
    let weight = (2.0 - abs(step.x)) * (2.0 - abs(step.y));
    let at = uv + step * sunShadows.spacing;
    sum += weight * textureSampleCompareLevel(sunShadowMap, sunShadowSampler, at, layer, clip.z);
  }
  return sum / 16.0;
}

// Cascades are chosen by where the point is, not by how far it is from the eye, so that they serve
// reflections as well.
fn sunVisibility(position: vec3f, normal: vec3f, towardsSun: vec3f) -> f32 {
  var visibility = 0.0;
  var remaining = 1.0;
  for (var layer = 0u; layer < u32(sunShadows.count) && remaining > 0.0; layer++) {
    let cascade = sunShadows.cascades[layer];
    let clip = cascade.clipFromWorld * vec4f(position, 1.0);
    let margin = min(1.0 - max(abs(clip.x), abs(clip.y)), clip.z * cascade.radiiPerDepth);
    let share = remaining * saturate((margin - 0.02) / CASCADE_BLEND);
    if (share > 0.0) {
      visibility += share * cascadeVisibility(layer, position, normal, towardsSun);
      remaining -= share;
    }
  }
  return visibility + remaining;
}
