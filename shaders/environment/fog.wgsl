#if FOG
struct Fog {
  color: vec3f,
  density: f32,
  start: f32,
  height: f32,
  falloff: f32,
  darkDepth: f32,
}

var<uniform> fog: Fog;

// The sky is taken to lie beyond a layer at least this thin, or even fog would hide all of it.
const SKY_FALLOFF = 0.05;
// Added to the brightest light, it still fits a half float.
const BRIGHTEST_FOG = 30000.0;

// The mean of exp(−x) between two values of x.
fn meanThinning(first: f32, second: f32) -> f32 {
  let span = abs(second - first);
  let share = select((1.0 - exp(-span)) / max(span, 1e-3), 1.0 - span * 0.5, span < 1e-3);
  return exp(min(-min(first, second), 30.0)) * share;
}

// Metres of a ray that have no fog. A reflection's has none before the mirror, whose own fog covers that.
fn clearLength(origin: vec3f, direction: vec3f) -> f32 {
  let behind = -heightAbove(view.clipPlane, origin);
  return max(fog.start, behind / max(dot(view.clipPlane.xyz, direction), 1e-6));
}

fn fogOf(opticalDepth: f32, endHeight: f32) -> vec4f {
  let brightness = select(1.0, saturate(1.0 + (endHeight - fog.height) / fog.darkDepth), fog.darkDepth > 0.0);
  let transmittance = exp(-opticalDepth);
  return vec4f(min(fog.color, vec3f(BRIGHTEST_FOG)) * brightness * (1.0 - transmittance), transmittance);
}

// The light that fog adds, and in alpha the share that it lets through.
fn fogBetween(origin: vec3f, end: vec3f) -> vec4f {
  let length = distance(origin, end);
  let direction = (end - origin) / max(length, 1e-9);
  let clear = min(clearLength(origin, direction), length);
  let heights = vec2f(origin.y + direction.y * clear, end.y) - fog.height;
  let thinning = meanThinning(heights.x * fog.falloff, heights.y * fog.falloff);
  return fogOf(fog.density * (length - clear) * thinning, end.y);
}

fn fogBeforeSky(origin: vec3f, direction: vec3f) -> vec4f {
  let startHeight = origin.y + direction.y * min(clearLength(origin, direction), 1e6);
  let density = fog.density * exp(min((fog.height - startHeight) * fog.falloff, 30.0));
  let opticalDepth = density / max(direction.y * max(fog.falloff, SKY_FALLOFF), 1e-9);
  return fogOf(opticalDepth, startHeight + direction.y * 1000.0);
}
#endif
