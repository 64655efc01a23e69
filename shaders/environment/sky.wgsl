#if SKY
// The table that atmosphere.wgsl fills.
var source: texture_2d<f32>;
var sourceSampler: sampler;

// Both are drawn larger than life, as a picture's field of view makes them look too small.
const SUN_RADIUS = 0.012;
const MOON_RADIUS = 0.022;

fn hashCell(cell: vec3i) -> vec3f {
  var bits = bitcast<vec3u>(cell) * 1664525u + 1013904223u;
  bits += bits.yzx * bits.zxy;
  bits ^= bits >> vec3u(16u);
  bits += bits.yzx * bits.zxy;
  return vec3f(bits >> vec3u(8u)) / 16777216.0;
}

fn valueNoise(point: vec2f) -> f32 {
  let cell = vec3i(vec2i(floor(point)), 0);
  let blend = smoothstep(vec2f(0.0), vec2f(1.0), fract(point));
  let low = mix(hashCell(cell).x, hashCell(cell + vec3i(1, 0, 0)).x, blend.x);
  let high = mix(hashCell(cell + vec3i(0, 1, 0)).x, hashCell(cell + vec3i(1, 1, 0)).x, blend.x);
  return mix(low, high, blend.y);
}

fn layeredNoise(start: vec2f, layers: i32) -> f32 {
  var point = start;
  var sum = 0.0;
  var weight = 0.5;
  for (var layer = 0; layer < layers; layer++) {
    sum += weight * (valueNoise(point) - 0.5);
    point = mat2x2f(1.7, 1.2, -1.2, 1.7) * point + 7.3;
    weight *= 0.52;
  }
  return sum + 0.5;
}

fn clearSky(direction: vec3f) -> vec3f {
  return textureSampleLevel(source, sourceSampler, skyTableUv(direction), 0.0).rgb;
}

// One star at most in each cell of a grid. Each is about a pixel wide, and keeps its total light.
fn starlight(direction: vec3f, pixelAngle: f32) -> vec3f {
  const CELLS = 70.0;
  let turn = sky.starsFromWorld;
  let fixed = direction + 2.0 * cross(turn.xyz, cross(turn.xyz, direction) + turn.w * direction);
  let cell = floor(fixed * CELLS);
  let place = cell + 0.25 + 0.5 * hashCell(vec3i(cell));
  let nature = hashCell(vec3i(cell) + 999);
  let width = clamp(pixelAngle * 0.6, 0.0004, 0.002);
  let offset = distance(normalize(place), fixed) / width;
  let isOnSphere = f32(abs(length(place) - CELLS) < 0.25);
  let brightness = (pow(nature.x, 30.0) * 1.6 + pow(nature.x, 5.0) * 0.1) * 8e-7 / (width * width);
  let color = mix(vec3f(1.0, 0.8, 0.6), vec3f(0.65, 0.8, 1.0), sqrt(nature.y));
  return color * brightness * isOnSphere * exp(-offset * offset) * sky.stars;
}

fn discCover(direction: vec3f, centre: vec3f, radius: f32, pixelAngle: f32) -> f32 {
  return saturate((radius - distance(direction, centre)) / max(pixelAngle, 1e-5) + 0.5);
}

// The sun, the moon and the stars. They are left out of the baked light, which has the key light for that.
fn heavenlyBodies(direction: vec3f, pixelAngle: f32) -> vec3f {
  let isDay = sky.towardsSun.y >= 0.0;
  let centre = select(-sky.towardsSun, sky.towardsSun, isDay);
  let cover = discCover(direction, centre, select(MOON_RADIUS, SUN_RADIUS, isDay), pixelAngle);
  var disc = sky.keyColor * sky.sunIntensity * 12.0;
  if (!isDay && cover > 0.0) {
    let across = normalize(cross(centre, vec3f(0.001, 1.0, 0.0)));
    let onFace = vec2f(dot(direction, across), dot(direction, cross(across, centre))) / MOON_RADIUS;
    let seas = smoothstep(0.42, 0.62, layeredNoise(onFace * 1.7 + 20.0, 3));
    disc = vec3f(0.92, 0.96, 1.0) * sky.moonlight.b * mix(3.2, 1.35, seas);
  }
  let darkness = smoothstep(0.02, 0.2, -sky.towardsSun.y) * smoothstep(0.0, 0.25, direction.y);
  return mix(starlight(direction, pixelAngle) * darkness, disc, cover);
}

#if CLOUDS
// A cloud's colour, and in alpha how much it hides.
fn cloudAt(direction: vec3f, clear: vec3f, seconds: f32) -> vec4f {
  let isDay = sky.towardsSun.y >= 0.0;
  let towardsKey = select(-sky.towardsSun, sky.towardsSun, isDay);
  let point = direction.xz / (max(direction.y, 0.0) + 0.14) * 1.5 + vec2f(seconds * 0.012, 3.0);
  let edge = 0.72 - 0.52 * sky.clouds;
  let thickness = layeredNoise(point, 6) - edge;
  let towardsLight = layeredNoise(point + towardsKey.xz * 0.22, 3) - edge;

  let key = sky.keyColor * select(sky.moonlight.b * 0.45, sky.sunIntensity, isDay);
  let lining = pow(saturate(dot(direction, towardsKey)), 24.0) * exp(-max(thickness, 0.0) * 9.0);
  let lit = (0.24 * exp(-max(towardsLight, 0.0) * 6.0) + 1.1 * lining) * saturate(towardsKey.y * 30.0);
  let shade = mix(clear, vec3f(dot(clearSky(vec3f(0.0, 0.5, 0.866)), vec3f(0.4))), 0.6);
  return vec4f(shade + key * lit, smoothstep(0.0, 0.2, thickness) * smoothstep(0.0, 0.14, direction.y));
}
#endif

// A `pixelAngle` of 0 leaves out the sun, the moon and the stars.
fn skyRadiance(direction: vec3f, seconds: f32, pixelAngle: f32) -> vec3f {
  let clear = clearSky(direction);
  var light = clear;
  if (pixelAngle > 0.0 && direction.y > 0.0) {
    light += heavenlyBodies(direction, pixelAngle);
  }
#if CLOUDS
  let cloud = cloudAt(direction, clear, seconds);
  light = mix(light, cloud.rgb, cloud.a);
#endif
  // Below the horizon lies dull ground, seen through haze.
  let ground = vec3f(0.36, 0.33, 0.29) * dot(clear, vec3f(0.333));
  return mix(light, ground, smoothstep(0.0, 0.3, -direction.y));
}
#endif
