// One bounce, with an index of refraction for each of red, green and blue (after yasunobu13).

// Metres over which the roughest glass spreads what is behind it.
const ROUGHEST_BLUR = 0.6;

fn beyond(direction: vec3f, roughness: f32) -> vec3f {
#if ENVIRONMENT
  return environmentSpecular(direction, roughness);
#else
  return surroundings(direction);
#endif
}

fn seenThrough(glass: Surface, point: MeshPoint, index: f32) -> vec3f {
  let direction = refract(-towardsEye(glass.position), glass.normal, 1.0 / index);
#if showsScene
  let exit = glass.position + direction * parameters.thickness * point.scale.y;
  let behind = backdropAt(point, exit, glass.roughness * glass.roughness * ROUGHEST_BLUR);
  return mix(beyond(direction, glass.roughness), behind.rgb, behind.a);
#else
  return beyond(direction, glass.roughness);
#endif
}

fn light(glass: Surface, point: MeshPoint) -> vec3f {
  let index = parameters.ior;
  var through = seenThrough(glass, point, index);
  if (parameters.dispersion > 0.0) {
    // As in glTF, dispersion is 20 over the Abbe number.
    let spread = (index - 1.0) * 0.025 * parameters.dispersion;
    through.r = seenThrough(glass, point, max(index - spread, 1.0)).r;
    through.b = seenThrough(glass, point, index + spread).b;
  }
  let path = parameters.thickness * point.scale.y / parameters.absorptionDistance;
  through *= glass.albedo * pow(max(parameters.absorptionColor, vec3f(1e-6)), vec3f(path));

  var clear = parameters.transmission * (1.0 - glass.metallic);
#if transmissionMap
  clear *= transmissionMapAt(point).r;
#endif
  let amplitude = (index - 1.0) / (index + 1.0);
  let headOn = amplitude * amplitude;
  var reflector = reflectorOf(glass, towardsEye(glass.position));
  reflector.diffuse = glass.albedo * (1.0 - glass.metallic - clear);
  reflector.specular = mix(vec3f(headOn), glass.albedo, glass.metallic);
  let mirrored = ambientSpecular(reflector, glass.roughness);
  return lightFrom(glass, reflector, point.pixel) + through * clear * (1.0 - mirrored);
}
