// Positions on a body are in metres along its own two axes.

struct Ripple {
  centre: vec2f,
  wavenumber: f32,
  slope: f32,
  phase: f32,
  // A splash is a band round this radius. For a generator, the sharpness is 0: it is everywhere.
  radius: f32,
  sharpness: f32,
  unused: f32,
}

struct WaterBody {
  plane: vec4f,
  // As planes through its origin.
  axes: mat2x4f,
  // The low corner and the size of the rectangle that its mask covers.
  extent: vec4f,
  color: vec3f,
  reflectance: f32,
  minOpacity: f32,
  opaqueDepth: f32,
  shoreDepth: f32,
  roughness: f32,
  refraction: f32,
  rippleStrength: f32,
  wavelength: f32,
  caustics: f32,
  thrownLight: f32,
  // The height of its lowest point.
  floor: f32,
  rippleCount: u32,
  // Of the pattern of light, in radians.
  phase: f32,
  @align(16) ripples: array<Ripple, 16>,
  // 64×64 bits, set where there is water.
  mask: array<u32, 128>,
}

struct Waters {
  count: u32,
  // The body that the camera is in, if it is in one.
  submergedIn: u32,
  bodies: array<WaterBody>,
}

var<storage> waters: Waters;

const WATER_INDEX = 1.333;
// A swimmer sees this many times as far as the opaque depth, which is chosen for the look from above.
const CLARITY = 6.0;

fn onWater(body: u32, position: vec3f) -> vec2f {
  return vec4f(position, 1.0) * waters.bodies[body].axes;
}

fn maskCell(body: u32, cell: vec2i) -> f32 {
  let bit = vec2u(clamp(cell, vec2i(0), vec2i(63)));
  return f32((waters.bodies[body].mask[bit.y * 2u + bit.x / 32u] >> (bit.x % 32u)) & 1u);
}

// Metres by which a point lies outside the body's rectangle.
fn outsideWater(body: u32, point: vec2f) -> f32 {
  let extent = waters.bodies[body].extent;
  return length(point - clamp(point, extent.xy, extent.xy + extent.zw));
}

// In 0..1: whether there is water at a point, fading out over `softness` metres past the rectangle.
fn waterCover(body: u32, point: vec2f, softness: f32) -> f32 {
  let extent = waters.bodies[body].extent;
  let inCells = (point - extent.xy) / extent.zw * 64.0 - 0.5;
  let cell = vec2i(floor(inCells));
  let blend = fract(inCells);
  let low = mix(maskCell(body, cell), maskCell(body, cell + vec2i(1, 0)), blend.x);
  let high = mix(maskCell(body, cell + vec2i(0, 1)), maskCell(body, cell + vec2i(1, 1)), blend.x);
  return mix(low, high, blend.y) * saturate(1.0 - outsideWater(body, point) / softness);
}

struct Waves {
  slope: vec2f,
  // How the surface curves, in units of the typical: it is what focuses light.
  curvature: f32,
  // The mean squared slope of ripples that are too fine to draw.
  lostDetail: f32,
}

// `footprint` is how many metres a pixel covers.
fn wavesAt(body: u32, point: vec2f, footprint: f32) -> Waves {
  // Far from its generator a ripple is a straight line. A gentle warp keeps crests from looking ruled.
  let wavelength = waters.bodies[body].wavelength;
  let scaled = point / wavelength;
  let warp = wavelength * (0.3 * sin(scaled.yx * vec2f(0.83, 0.71)) + 0.45 * sin(scaled * 0.31 + scaled.yx * 0.27));

  var waves = Waves(vec2f(0.0), 0.0, 0.0);
  for (var index = 0u; index < waters.bodies[body].rippleCount; index++) {
    let ripple = waters.bodies[body].ripples[index];
    let offset = point + warp * f32(ripple.sharpness == 0.0) - ripple.centre;
    let radius = max(length(offset), 1e-4);
    let fromBand = (radius - ripple.radius) * ripple.sharpness;
    let band = saturate(1.0 - fromBand * fromBand * 0.3);
    let slope = ripple.slope * band * band * saturate(radius * ripple.wavenumber * 0.3);
    let sharpness = saturate(1.6 - footprint * ripple.wavenumber * 0.6);
    let angle = radius * ripple.wavenumber - ripple.phase;
    waves.slope += offset * (slope * sharpness * cos(angle) / radius);
    waves.curvature += slope * sharpness * sin(angle);
    waves.lostDetail += slope * slope * (1.0 - sharpness * sharpness) * 0.5;
  }
  waves.curvature /= max(waters.bodies[body].rippleStrength, 0.02);
  return waves;
}

// Kaplinski's: it rises with the root of the thickness.
fn waterOpacity(body: u32, thickness: f32) -> f32 {
  let share = saturate(thickness / waters.bodies[body].opaqueDepth);
  return mix(waters.bodies[body].minOpacity, 1.0, sqrt(share));
}

// The water's own colour under the light from above, for the places where no lamp is asked.
fn deepWaterColor(body: u32) -> vec3f {
  let up = waters.bodies[body].plane.xyz;
  var light = ambientDiffuse(up);
  for (var index = lightSummary.localCount; index < lightSummary.count; index++) {
    light += lights[index].color * saturate(-dot(lights[index].direction, up)) / PI;
  }
  return waters.bodies[body].color * light;
}

// The water between an eye that is in it and a point. Premultiplied.
fn hazeBefore(position: vec3f) -> vec4f {
  let body = waters.submergedIn;
  let plane = waters.bodies[body].plane;
  let rise = -dot(towardsEye(position), plane.xyz);
  let toSurface = -heightAbove(plane, eyePosition()) / max(rise, 1e-6);
  let opacity = waterOpacity(body, min(toSurface, distance(position, eyePosition())) / CLARITY);
  return vec4f(deepWaterColor(body) * (1.0 + 0.6 * rise), 1.0) * opacity;
}
