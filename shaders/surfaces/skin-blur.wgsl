// One direction of Mikkelsen's cross-bilateral filter. Light is weighed by its distance in space,
// so it neither changes size with the view nor crosses a silhouette.

var skinLight: texture_2d<f32>;

const MOST_TAPS = 16.0;
// The profile is a spike on a broad base: two bell curves, in parts of the radius.
const BASE_WIDTH = vec3f(1.0, 0.45, 0.28) / 3.0;
const SPIKE_WIDTH = BASE_WIDTH / 4.0;
const SPIKE_SHARE = 0.3;

// Half the side, along `axis`, of the box around a disc that lies on the surface. In pixels.
fn footprint(centre: vec3f, normal: vec3f, radius: f32, axis: vec2f) -> f32 {
  let way = vec3f(axis, 0.0);
  let lean = dot(centre, way) / -centre.z * (1.0 - view.orthographic);
  let gradient = way + vec3f(0.0, 0.0, lean);
  return radius * length(gradient - normal * dot(normal, gradient)) / pixelSizeAt(-centre.z);
}

fn blurred(pixel: vec2f, surface: Surface, axis: vec2f) -> vec3f {
  let centre = viewPosition(pixel, storedDistance(pixel));
  let normal = (view.viewFromWorld * vec4f(surface.normal, 0.0)).xyz;
  let radius = surface.skinRadius * 0.001;
  let reach = footprint(centre, normal, radius, axis);
  let taps = min(ceil(reach), MOST_TAPS);
  let stride = max(reach / MOST_TAPS, 1.0);

  var sums = mat2x3f();
  var weights = mat2x3f();
  for (var tap = -taps; tap <= taps; tap += 1.0) {
    let there = pixel + axis * round(tap * stride);
    let light = textureLoad(skinLight, vec2u(clamp(there, vec2f(0.0), view.size - 1.0)), 0);
    if (light.a == 0.0 || any(there < vec2f(0.0)) || any(there > view.size)) {
      continue;
    }
    let offset = (viewPosition(there, storedDistance(there)) - centre) / radius;
    let squared = -0.5 * dot(offset, offset);
    let base = exp(squared / (BASE_WIDTH * BASE_WIDTH));
    let spike = exp(squared / (SPIKE_WIDTH * SPIKE_WIDTH));
    sums += mat2x3f(base * light.rgb, spike * light.rgb);
    weights += mat2x3f(base, spike);
  }
  return mix(sums[0] / weights[0], sums[1] / weights[1], SPIKE_SHARE);
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = point.position.xy;
  if (textureLoad(skinLight, vec2u(pixel), 0).a == 0.0) {
    discard;
    return vec4f(0.0);
  }
  let surface = surfaceAt(pixel);
#if ROWS
  return vec4f(blurred(pixel, surface, vec2f(1.0, 0.0)), 1.0);
#else
  // Colouring the light after the blur keeps freckles sharp.
  let light = blurred(pixel, surface, vec2f(0.0, 1.0)) * surface.albedo;
  return vec4f(light * fogBefore(surface.position).a, 0.0);
#endif
}
