var albedos: texture_2d<f32>;
var normals: texture_2d<f32>;
var depths: texture_depth_2d;

// Black for no light; then blue, green, yellow and red at 1, 4, 16 and 64; white at 256.
fn heat(count: u32) -> vec3f {
  var ramp = array(
    vec3f(0.1, 0.2, 0.9),
    vec3f(0.1, 0.8, 0.4),
    vec3f(1.0, 0.9, 0.1),
    vec3f(1.0, 0.1, 0.1),
    vec3f(1.0),
  );
  let level = clamp(log2(f32(max(count, 1u))) / 2.0, 0.0, 4.0);
  let step = min(u32(level), 3u);
  return mix(ramp[step], ramp[step + 1u], level - f32(step)) * f32(count > 0u);
}

fn lightCountAt(pixel: vec2f) -> u32 {
  let nearby = lightsAt(pixel);
  var count = 0u;
  for (var word = 0u; word < wordsFor(nearby.list.length); word++) {
    count += countOneBits(entriesOf(nearby, word));
  }
  return count;
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2u(point.position.xy);
  let depth = textureLoad(depths, pixel, 0);
  let isSurface = f32(depth != SKY_DEPTH);
  let normal = unpackNormal(textureLoad(normals, pixel, 0));
  var color = vec3f(0.0);
#if ALBEDO
  color = srgbFromLinear(textureLoad(albedos, pixel, 0).rgb);
#endif
#if NORMAL
  color = (normal * 0.5 + 0.5) * isSurface;
#endif
#if DEPTH
  // White at the near plane. In perspective each tenfold distance takes a quarter off.
  let decades = log2(max(viewDistance(depth) / view.near, 1.0)) / log2(10.0);
  color = vec3f(max(select(1.0 - decades / 4.0, depth, view.orthographic > 0.0), 0.02)) * isSurface;
#endif
#if WET_STEPS || WET_FAILURES
  color = vec3f(0.15 + 0.1 * dot(normal, vec3f(0.36, 0.8, 0.48))) * isSurface;
#endif
#if LIGHT_COUNT
  // A little shading keeps the scene's shapes readable under the colours.
  let relief = isSurface * (0.5 + 0.5 * dot(normal, vec3f(0.36, 0.8, 0.48)));
  color = heat(lightCountAt(point.position.xy)) * (0.55 + 0.35 * relief) + 0.1 * relief;
#endif
  return vec4f(color, 1.0);
}
