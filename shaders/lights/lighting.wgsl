// The lighting that deferred and forward surfaces share.

fn ambientFrom(height: f32) -> vec3f {
  return mix(lightSummary.ambientBelow, lightSummary.ambientAbove, saturate(height * 0.5 + 0.5));
}

fn ambientLight(surface: Surface, reflector: Reflector) -> vec3f {
  let specular = ambientSpecular(reflector, surface.roughness);
  // A smooth surface mirrors a sharper horizon than a rough one.
  let mirrored = reflect(-reflector.towardsEye, surface.normal).y * (4.0 - 3.0 * surface.roughness);
  let diffuse = reflector.diffuse * (1.0 - specular) * ambientFrom(surface.normal.y);
  return (diffuse + specular * ambientFrom(mirrored)) * surface.occlusion;
}

// The light that a surface at `pixel` reflects to the eye. Its own emission is not included.
fn reflectedLight(surface: Surface, pixel: vec2f) -> vec3f {
  let reflector = reflectorOf(surface, towardsEye(surface.position));
  var total = vec3f(0.0);
#if AMBIENT_LIGHTS
  total += ambientLight(surface, reflector);
#endif

#if DIRECTIONAL_LIGHTS
  for (var index = lightSummary.localCount; index < lightSummary.count; index++) {
    total += lights[index].color * reflectance(reflector, -lights[index].direction);
  }
#endif

#if POINT_LIGHTS || SPOT_LIGHTS || WEDGE_LIGHTS || CAPSULE_LIGHTS || BOX_LIGHTS
  let nearby = lightsAt(pixel);
  var word = 0u;
  loop {
    for (var rest = entriesOf(nearby, word); rest != 0u; rest &= rest - 1u) {
      let index = lightOf(nearby.list, word * 32u + firstTrailingBit(rest));
      let incidence = localIncidence(index, surface.position);
      total += incidence.illuminance * reflectance(reflector, incidence.towardsLight);
    }
    continuing {
      word++;
      break if word * 32u >= nearby.list.length;
    }
  }
#endif
  return clamp(total, vec3f(0.0), vec3f(BRIGHTEST));
}
