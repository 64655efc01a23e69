// Where a wet surface's ray meets something, that takes the place of the surroundings in it.

fn mirrorShare(surface: Surface) -> f32 {
  return surface.wetness * (1.0 - smoothstep(0.25, 0.55, surface.roughness));
}

fn marchFrom(surface: Surface) -> March {
  return march(surface.position, reflect(-towardsEye(surface.position), surface.normal));
}

#if CALIBRATION
fn outcomeColor(outcome: u32) -> vec3f {
  var colors = array(
    vec3f(0.0, 1.0, 0.0),
    vec3f(1.0, 0.0, 0.0),
    vec3f(0.0, 0.0, 1.0),
    vec3f(1.0, 1.0, 0.0),
    vec3f(1.0, 0.0, 1.0),
  );
  return colors[outcome];
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let surface = surfaceAt(point.position.xy);
  if (mirrorShare(surface) == 0.0) {
    discard;
    return vec4f(0.0);
  }
  let result = marchFrom(surface);
#if STEPS
  let share = f32(result.steps) / f32(MOST_STEPS);
  return vec4f(share, 1.0 - abs(share * 2.0 - 1.0), 1.0 - share, 1.0);
#else
  return vec4f(outcomeColor(result.outcome), 1.0);
#endif
}
#else
var scene: texture_2d<f32>;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = point.position.xy;
  let own = textureLoad(scene, vec2u(pixel), 0);
  if (mirrorShare(unpackMaterial(textureLoad(materials, vec2u(pixel), 0))) == 0.0) {
    return own;
  }
  let surface = surfaceAt(pixel);
  let result = marchFrom(surface);
  if (result.confidence == 0.0) {
    return own;
  }
  let reflector = reflectorOf(surface, towardsEye(surface.position));
  let replaced = ambientMirrored(surface, reflector) * surface.occlusion;
  let found = textureLoad(scene, vec2u(clamp(result.pixel, vec2f(0.0), view.size - 1.0)), 0).rgb;
  let share = mirrorShare(surface) * result.confidence * fogBefore(surface.position).a;
  let light = own.rgb + (found - replaced) * ambientSpecular(reflector, surface.roughness) * share;
  return vec4f(clamp(light, vec3f(0.0), vec3f(2.0 * BRIGHTEST)), own.a);
}
#endif
