// The diffuse light of skin, as if it were white. Alpha marks the pixels that are skin.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = point.position.xy;
  var surface = surfaceAt(pixel);
  if (surface.skinRadius == 0.0) {
    discard;
  }
  surface.albedo = vec3f(1.0);
  return vec4f(reflectedLight(surface, pixel) * textureLoad(materials, vec2u(pixel), 0).a, 1.0);
}
