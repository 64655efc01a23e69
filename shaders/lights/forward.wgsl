// Premultiplied by alpha.
@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) -> @location(0) vec4f {
  let surface = describeSurface(fragment, isFrontFace);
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
  if (surface.takesLight) {
    color += reflectedLight(surface, fragment.pixel.xy);
  }
  let fog = fogBefore(surface.position);
  return vec4f(color * fog.a + fog.rgb, 1.0) * surface.alpha;
}
