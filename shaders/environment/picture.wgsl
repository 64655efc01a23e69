#if PANORAMA
var source: texture_2d<f32>;
var sourceSampler: sampler;

// The middle of a panorama lies along +X.
fn pictureRadiance(direction: vec3f) -> vec3f {
  let u = atan2(direction.z, direction.x + 1e-9) / 6.2831853 + 0.5;
  let v = acos(clamp(direction.y, -1.0, 1.0)) / 3.14159265;
  return textureSampleLevel(source, sourceSampler, vec2f(u, v), 0.0).rgb;
}
#endif

#if CUBE_MAP
var source: texture_cube<f32>;
var sourceSampler: sampler;

// Cube maps are drawn for a left-handed world. Mirroring x keeps their writing the right way round.
fn pictureRadiance(direction: vec3f) -> vec3f {
  return textureSampleLevel(source, sourceSampler, direction * vec3f(-1.0, 1.0, 1.0), 0.0).rgb;
}
#endif
