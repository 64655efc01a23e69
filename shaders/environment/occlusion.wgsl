// Ambient occlusion at half size, from a spiral of samples of the depth around each pixel.

struct Settings {
  radius: f32,
  intensity: f32,
}

var depths: texture_depth_2d;
var normals: texture_2d<f32>;
var<uniform> settings: Settings;

const SAMPLES = 12;
// Surfaces less than this sine above the tangent plane do not count, which hides tessellation.
const LOWEST_SINE = 0.15;

fn positionAt(pixel: vec2i) -> vec3f {
  let inside = clamp(pixel, vec2i(0), vec2i(view.size) - 1);
  return viewPosition(vec2f(inside) + 0.5, min(viewDistance(textureLoad(depths, inside, 0)), 1e9));
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let cell = vec2i(point.position.xy);
  let pixel = cell * 2;
  let position = positionAt(pixel);
  let normal = (view.viewFromWorld * vec4f(unpackNormal(textureLoad(normals, pixel, 0)), 0.0)).xyz;
  let pixelRadius = min(settings.radius / pixelSizeAt(-position.z), view.size.y * 0.25);

  // Each pixel of a 4×4 square has a spiral of its own, and the blur then averages all sixteen.
  let variant = f32(((cell.x & 3) * 4 + (cell.y & 3)) * 7 % 16) / 16.0;
  var hidden = 0.0;
  for (var sample = 0; sample < SAMPLES; sample++) {
    let turn = f32(sample) * 2.3999632 + variant * 6.2831853;
    let reach = 1.0 + pixelRadius * (f32(sample) + fract(variant * 5.0)) / f32(SAMPLES);
    let offset = positionAt(pixel + vec2i(round(vec2f(cos(turn), sin(turn)) * reach))) - position;
    let distance = max(length(offset), 1e-6);
    let nearness = saturate(2.0 - distance / settings.radius * 1.3);
    hidden += saturate(dot(offset, normal) / distance - LOWEST_SINE) * nearness;
  }
  return vec4f(exp(-4.0 * settings.intensity * hidden / f32(SAMPLES)));
}
