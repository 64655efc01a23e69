// Blurs the surroundings as a matte surface does, or as GGX of the roughness in the parameter.

var radiance: texture_cube<f32>;
var sourceSampler: sampler;

#if DIFFUSE
// Every texel of a small level, weighted by the cosine and by its solid angle.
fn convolve(normal: vec3f) -> vec4f {
  const LEVEL = 3u;
  let side = textureDimensions(radiance).x >> LEVEL;
  var sum = vec4f(0.0);
  for (var texel = 0u; texel < 6u * side * side; texel++) {
    let uv = (vec2f(vec2u(texel % side, (texel / side) % side)) + 0.5) / f32(side);
    let point = cubePoint(texel / (side * side), uv);
    let squaredLength = dot(point, point);
    let weight = max(dot(point, normal), 0.0) / (squaredLength * squaredLength);
    sum += vec4f(textureSampleLevel(radiance, sourceSampler, point, f32(LEVEL)).rgb, 1.0) * weight;
  }
  return sum;
}
#else
// Samples follow the distribution, and each reads the level that covers the gap to the next
// (Křivánek and Colbert). The view is taken to lie along the normal (Karis).
fn convolve(normal: vec3f) -> vec4f {
  let roughness = cubeFace.parameter;
  let samples = select(96u, 24u, roughness < 0.1);
  let alphaSquared = pow(roughness, 4.0);
  let tangent = normalize(cross(normal, select(vec3f(0, 1, 0), vec3f(1, 0, 0), abs(normal.y) > 0.9)));
  let frame = mat3x3f(tangent, cross(normal, tangent), normal);
  let size = f32(textureDimensions(radiance).x);
  let texelAngle = 12.566371 / (6.0 * size * size);

  var sum = vec4f(0.0);
  for (var sample = 0u; sample < samples; sample++) {
    let share = (f32(sample) + 0.5) / f32(samples);
    let spread = alphaSquared / (1.0 - share + alphaSquared * share);
    let squaredSine = share * spread;
    let turn = f32(sample) * 2.3999632;
    let halfway = vec3f(vec2f(cos(turn), sin(turn)) * sqrt(squaredSine), sqrt(saturate(1.0 - squaredSine)));
    let light = reflect(vec3f(0.0, 0.0, -1.0), halfway);
    let density = alphaSquared / (12.566371 * spread * spread);
    let level = max(0.5 * log2(1.0 / (f32(samples) * density * texelAngle)) + 0.7, log2(size / cubeFace.size));
    let color = textureSampleLevel(radiance, sourceSampler, frame * light, level).rgb;
    sum += vec4f(color, 1.0) * max(light.z, 0.0);
  }
  return sum;
}
#endif

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let sum = convolve(normalize(cubePoint(u32(cubeFace.index), point.uv)));
  return sum / sum.a;
}
