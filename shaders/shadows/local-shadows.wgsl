struct LocalShadow {
  // The top left of its cell, and the side of a face, in texels.
  corner: vec2f,
  size: f32,
  // 1 or 0.
  cube: f32,
  softness: f32,
  // A texel's width at 1 m from the light.
  texelAngle: f32,
  // +X, −X, +Y, −Y, +Z, −Z; or the first alone.
  @align(16) clipFromWorld: array<mat4x4f, 6>,
}

var<uniform> localShadows: array<LocalShadow, 16>;
var shadowAtlas: texture_depth_2d;
var atlasSampler: sampler_comparison;

fn cubeFace(direction: vec3f) -> u32 {
  let size = abs(direction);
  let axis = select(select(2u, 1u, size.y > size.z), 0u, size.x > max(size.y, size.z));
  return axis * 2u + u32(direction[axis] < 0.0);
}

fn localVisibility(light: u32, position: vec3f, normal: vec3f) -> f32 {
  let slot = u32(lights[light].shadow) - 1u;
  let softness = localShadows[slot].softness;
  let size = localShadows[slot].size;
  let toLight = lights[light].position - position;

  // Lifting the point clear of its own surface, by as much as the filter reaches, prevents acne.
  let reach = localShadows[slot].texelAngle * (1.0 + softness);
  let lifted = position + (normal * length(cross(normal, toLight)) * 1.5 + toLight * 0.5) * reach;
  let face = cubeFace(lifted - lights[light].position) * u32(localShadows[slot].cube);
  let clip = localShadows[slot].clipFromWorld[face] * vec4f(lifted, 1.0);
  let projected = clip.xyz / max(clip.w, 1e-6);

  let inFace = (projected.xy * vec2f(0.5, -0.5) + 0.5) * size;
  let corner = localShadows[slot].corner + vec2f(f32(face % 3u), f32(face / 3u)) * size;
  let centre = corner + clamp(inFace, vec2f(softness + 1.0), vec2f(size - softness - 1.0));
  let atlasSize = vec2f(textureDimensions(shadowAtlas));

  var sum = 0.0;
  for (var tap = 0; tap < 9; tap++) {
    let step = vec2f(vec2i(tap % 3, tap / 3) - 1);
    let weight = (2.0 - abs(step.x)) * (2.0 - abs(step.y));
    let at = (centre + step * softness) / atlasSize;
    sum += weight * textureSampleCompareLevel(shadowAtlas, atlasSampler, at, projected.z);
  }
  return sum / 16.0;
}
