// The target holds the surfaces' emission. It is multiplied by alpha, and the rest is added.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = point.position.xy;
  let material = textureLoad(materials, vec2u(pixel), 0);
  let position = worldPosition(pixel, textureLoad(depths, vec2u(pixel), 0));
  var light = vec3f(0.0);
  if (material.b > 0.0) {
    var surface = storedSurface(pixel, position, material);
#if SKIN
    // Its diffuse light is blurred, and added later.
    if (surface.skinRadius > 0.0) {
      surface.albedo = vec3f(0.0);
    }
#endif
    light = reflectedLight(surface, pixel) * material.a;
  }
  let fog = fogBefore(position);
  return vec4f(light * fog.a + fog.rgb, fog.a);
}
