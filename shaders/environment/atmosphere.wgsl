// The clear sky: light from the sun and the moon, scattered once by air and haze. Lengths are in km.

const EARTH_RADIUS = 6360.0;
const ATMOSPHERE_HEIGHT = 60.0;
// The heights over which air and haze thin by a factor of e.
const SCALE_HEIGHTS = vec2f(8.0, 1.2);
const AIR_SCATTERING = vec3f(0.0058, 0.0135, 0.0331);
// Scattering, and absorption by ozone, which is what keeps twilight blue.
const AIR_EXTINCTION = vec3f(0.007, 0.017, 0.0333);
const THICKEST_HAZE = 0.05;
// Stands in for light that is scattered more than once.
const GAIN = 3.4;
const AIRGLOW = vec3f(0.001, 0.0018, 0.0045);
const STEPS = 16;

// The air and the haze on the way to space, as km at sea level (Schüler's form of Chapman's function).
fn densityToSpace(altitude: f32, cosine: f32) -> vec2f {
  let height = altitude / SCALE_HEIGHTS;
  let radius = EARTH_RADIUS / SCALE_HEIGHTS + height;
  let grazing = sqrt(1.5707963 * radius);
  let upwards = grazing / ((grazing - 1.0) * abs(cosine) + 1.0) * exp(-height);
  if (cosine >= 0.0) {
    return upwards * SCALE_HEIGHTS;
  }
  let lowest = radius * sqrt(saturate(1.0 - cosine * cosine));
  let across = 2.0 * sqrt(1.5707963 * lowest) * exp(min(EARTH_RADIUS / SCALE_HEIGHTS - lowest, vec2f(20.0)));
  return (across - upwards) * SCALE_HEIGHTS;
}

fn scattered(direction: vec3f, towardsLight: vec3f, reddening: f32) -> vec3f {
  let haze = THICKEST_HAZE * (0.03 + sky.haze);
  let alignment = dot(direction, towardsLight);
  let airPhase = 0.0597 * (1.0 + alignment * alignment);
  // A forward lobe after Henyey and Greenstein, on an even base.
  let hazePhase = 0.005 / pow(1.6724 - 1.64 * alignment, 1.5) + 0.022;

  let rise = EARTH_RADIUS * direction.y;
  let pathLength = sqrt(rise * rise + ATMOSPHERE_HEIGHT * (2.0 * EARTH_RADIUS + ATMOSPHERE_HEIGHT)) - rise;
  var total = vec3f(0.0);
  var passed = vec2f(0.0);
  for (var step = 0; step < STEPS; step++) {
    // Steps lengthen with distance, as the air near the eye counts most.
    let share = (f32(step) + 0.5) / f32(STEPS);
    let point = vec3f(0.0, EARTH_RADIUS, 0.0) + direction * pathLength * share * share;
    let altitude = max(length(point) - EARTH_RADIUS, 0.0);
    let density = exp(-altitude / SCALE_HEIGHTS) * pathLength * 2.0 * share / f32(STEPS);
    let toLight = densityToSpace(altitude, dot(normalize(point), towardsLight)) * reddening;
    // Along the eye's ray the air dims all colours nearly alike: what it takes, it mostly gives back.
    let toEye = passed + density * 0.5;
    let airDepth = AIR_EXTINCTION * toLight.x + mix(AIR_EXTINCTION, vec3f(0.022), 0.45) * toEye.x;
    let transmittance = exp(-airDepth - haze * (toLight.y + toEye.y));
    total += transmittance * (AIR_SCATTERING * density.x * airPhase + haze * density.y * hazePhase);
    passed += density;
  }
  return total * GAIN;
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let direction = skyTableDirection(point.uv);
  let byDay = scattered(direction, sky.towardsSun, 1.0) * sky.sunIntensity;
  let byNight = scattered(direction, -sky.towardsSun, 0.3) * sky.moonlight * 0.4;
  return vec4f(byDay + byNight + AIRGLOW * (2.0 - direction.y), 1.0);
}
