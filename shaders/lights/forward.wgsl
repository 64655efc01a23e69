// Premultiplied by alpha.
@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) -> @location(0) vec4f {
  let surface = describeSurface(fragment, isFrontFace);
  var color = surface.emission;
  if (surface.takesLight) {
    color += reflectedLight(surface, fragment.pixel.xy);
  }
  return vec4f(color, 1.0) * surface.alpha;
}
