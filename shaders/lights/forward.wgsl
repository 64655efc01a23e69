// Premultiplied by alpha.
@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) -> @location(0) vec4f {
  let point = pointOf(fragment, isFrontFace);
  let surface = describeSurface(fragment, point);
#if SPLIT_AT_WATER
  var isWanted = isBeyondWater(surface.position);
#if !BEYOND_WATER
  isWanted = !isWanted;
#endif
  if (!isWanted) {
    discard;
  }
#endif
  var color = surface.emission;
#if OWN_LIGHT
  color += clamp(layeredLight(surface, point), vec3f(0.0), vec3f(BRIGHTEST));
#else
  if (surface.takesLight) {
    color += reflectedLight(surface, fragment.pixel.xy);
  }
#endif
  let fog = fogBefore(surface.position);
  color = color * fog.a + fog.rgb;
  // What is beyond the surface is drawn before the haze, and so has it already.
#if SUBMERGED
#if !BEYOND_WATER
  let haze = hazeBefore(surface.position);
  color = color * (1.0 - haze.a) + haze.rgb;
#endif
#endif
  return vec4f(color, 1.0) * surface.alpha;
}
