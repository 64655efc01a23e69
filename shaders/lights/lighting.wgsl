// The lighting that every surface shares. Each #if for a feature calls into that feature's module.

fn ambientFrom(height: f32) -> vec3f {
  return mix(lightSummary.ambientBelow, lightSummary.ambientAbove, saturate(height * 0.5 + 0.5));
}

// What a white matte surface shows under the surrounding light.
fn ambientDiffuse(normal: vec3f) -> vec3f {
  var light = ambientFrom(normal.y);
#if ENVIRONMENT
  light += environmentDiffuse(normal);
#endif
  return light;
}

// The surrounding light that a surface's specular lobe takes in.
fn ambientMirrored(surface: Surface, reflector: Reflector) -> vec3f {
  let direction = reflect(-reflector.towardsEye, surface.normal);
  // A smooth surface mirrors a sharper horizon than a rough one.
  var mirrored = ambientFrom(direction.y * (4.0 - 3.0 * surface.roughness));
#if ENVIRONMENT
  // The lobe of a rough surface leans towards its normal.
  let lean = surface.roughness * surface.roughness;
  mirrored += environmentSpecular(mix(direction, surface.normal, lean * lean), surface.roughness);
#endif
  return mirrored;
}

fn ambientLight(surface: Surface, reflector: Reflector) -> vec3f {
  let specular = ambientSpecular(reflector, surface.roughness);
  var light = reflector.diffuse * (1.0 - specular) * ambientDiffuse(surface.normal);
#if TRANSLUCENT
  light += reflector.diffuse * reflector.translucency * ambientDiffuse(-surface.normal);
#endif
#if !DIFFUSE_ONLY
  light += specular * ambientMirrored(surface, reflector);
#endif
  return light * surface.occlusion;
}

// The normal along which a point is lifted clear of its own shadow: on a leaf, the lit side's.
fn litNormal(reflector: Reflector, towardsLight: vec3f) -> vec3f {
#if TRANSLUCENT
  if (reflector.translucency > 0.0 && dot(reflector.normal, towardsLight) < 0.0) {
    return -reflector.normal;
  }
#endif
  return reflector.normal;
}

// What a mirror shows along `direction` when it has no view of the scene.
fn surroundings(direction: vec3f) -> vec3f {
#if ENVIRONMENT
  return environmentSpecular(direction, 0.0);
#else
  return view.background;
#endif
}

// The light that fog adds in front of a point, and in alpha the share that it lets through.
fn fogBefore(position: vec3f) -> vec4f {
#if FOG
  return fogBetween(rayOrigin(position), position);
#else
  return vec4f(0.0, 0.0, 0.0, 1.0);
#endif
}

fn directionalVisibility(index: u32, position: vec3f, normal: vec3f) -> f32 {
#if SUN_SHADOWS
  if (lights[index].shadow > 0.0) {
    return sunVisibility(position, normal, -lights[index].direction);
  }
#endif
  return 1.0;
}

// The light from every source with a direction that a point at `pixel` reflects to the eye.
fn directLight(position: vec3f, reflector: Reflector, pixel: vec2f) -> vec3f {
  var total = vec3f(0.0);
#if WATER_LIGHT
  let water = waterContact(position, reflector.normal);
  var thrown = vec3f(0.0);
#endif

#if DIRECTIONAL_LIGHTS
  for (var index = lightSummary.localCount; index < lightSummary.count; index++) {
    let visibility = directionalVisibility(index, position, litNormal(reflector, -lights[index].direction));
    total += lights[index].color * visibility * reflectance(reflector, -lights[index].direction);
#if WATER_LIGHT
    thrown += thrownFromSun(water, index, position, reflector.normal);
#endif
  }
#endif

#if POINT_LIGHTS || SPOT_LIGHTS || WEDGE_LIGHTS || CAPSULE_LIGHTS || BOX_LIGHTS
  let nearby = lightsAt(pixel);
  var word = 0u;
  loop {
    for (var rest = entriesOf(nearby, word); rest != 0u; rest &= rest - 1u) {
      let index = lightOf(nearby.list, word * 32u + firstTrailingBit(rest));
      let incidence = localIncidence(index, position);
      var visibility = 1.0;
#if LOCAL_SHADOWS
      if (lights[index].shadow > 0.0 && any(incidence.illuminance > vec3f(0.0))) {
        visibility = localVisibility(index, position, litNormal(reflector, incidence.towardsLight));
      }
#endif
      total += incidence.illuminance * visibility * reflectance(reflector, incidence.towardsLight);
#if WATER_LIGHT
      thrown += thrownFromLamp(water, index, position, reflector.normal) * visibility;
#endif
    }
    continuing {
      word++;
      break if word * 32u >= nearby.list.length;
    }
  }
#endif

#if WATER_LIGHT
  total = total * water.focus + thrown * reflector.diffuse / PI;
#endif
  return total;
}

// The light that a surface at `pixel` reflects to the eye. Its own emission is not included.
fn reflectedLight(surface: Surface, pixel: vec2f) -> vec3f {
  return lightFrom(surface, reflectorOf(surface, towardsEye(surface.position)), pixel);
}

fn lightFrom(surface: Surface, reflector: Reflector, pixel: vec2f) -> vec3f {
  var total = directLight(surface.position, reflector, pixel);
#if AMBIENT_LIGHTS || ENVIRONMENT
  total += ambientLight(surface, reflector);
#endif
  return clamp(total, vec3f(0.0), vec3f(BRIGHTEST));
}
