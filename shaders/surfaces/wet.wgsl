const DAMP_ROUGHNESS = 0.24;
const PUDDLE_ROUGHNESS = 0.03;
// Water in its pores takes this share of a surface's colour.
const DARKENING = 0.45;

fn surface(base: Surface, point: MeshPoint) -> Surface {
  let place = point.position / parameters.puddleSize;
  let hollow = 0.5 + 0.6 * noise(place) + 0.25 * noise(place * 3.1);
  let level = parameters.puddles * 1.5 - 0.25;
  let isLevel = smoothstep(0.9, 0.98, point.normal.y * point.side);
  let puddle = smoothstep(0.0, 0.1, level - clamp(hollow, -0.25, 1.15)) * isLevel * parameters.amount;

  var wet = base;
  wet.wetness = parameters.amount;
  wet.albedo *= 1.0 - DARKENING * parameters.amount * (1.0 - base.metallic);
  let damp = mix(base.roughness, min(base.roughness, DAMP_ROUGHNESS), parameters.amount);
  wet.roughness = mix(damp, min(damp, PUDDLE_ROUGHNESS), puddle);
  wet.normal = mix(base.normal, point.normal, puddle);
  wet.slope *= 1.0 - puddle;
  if (parameters.shimmer > 0.0) {
    // It fades with distance, where it would only sparkle (Pensjö).
    let shown = saturate(1.5 - max(length(point.across), length(point.down)) * 10.0);
    let gradient = noiseWithGradient(point.position * 7.0 + view.time * 0.3).yzw;
    wet.slope += (gradient - point.normal * dot(gradient, point.normal)) * (parameters.shimmer * shown * 0.04);
  }
  return wet;
}
