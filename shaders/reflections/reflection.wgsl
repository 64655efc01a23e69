#if PLANAR
var reflections: texture_2d_array<f32>;
var bilinear: sampler;
#endif

// Schlick's approximation.
fn fresnel(headOn: f32, cosine: f32) -> f32 {
  return headOn + (1.0 - headOn) * fifthPower(1.0 - saturate(cosine));
}

// The light that comes back along `direction`, taking it to start `distance` away. For a flat
// surface every distance gives the same texel.
fn reflectionAt(point: SurfacePoint, direction: vec3f, distance: f32) -> vec3f {
#if PLANAR
  let layer = surfaces[point.surface].layer;
  if (layer >= 0.0) {
    let size = surfaces[point.surface].size;
    let clip = surfaces[point.surface].clipFromWorld * vec4f(point.position + direction * distance, 1.0);
    let pixel = (clip.xy / max(clip.w, 1e-6) * vec2f(0.5, -0.5) + 0.5) * size;
    let uv = clamp(pixel, vec2f(0.5), size - 0.5) / vec2f(textureDimensions(reflections));
    return textureSampleLevel(reflections, bilinear, uv, i32(layer), 0.0).rgb;
  }
#endif
#if FOG
  let mist = fogBeforeSky(point.position, direction);
  return surroundings(direction) * mist.a + mist.rgb;
#else
  return surroundings(direction);
#endif
}
