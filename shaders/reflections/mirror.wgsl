// Premultiplied, over the lit mesh.
@fragment
fn fragmentMain(fragment: SurfaceFragment) -> @location(0) vec4f {
  let point = surfacePoint(fragment);
  let normal = surfaces[point.surface].plane.xyz;
  let look = surfaces[point.surface].look;
  let eye = towardsEye(point.position);
  if (dot(normal, eye) <= 0.0 || isClippedAway(point.position)) {
    discard;
  }
  let reflection = reflectionAt(point, reflect(-eye, normal), 0.0) * look.rgb;
  let fog = fogBefore(point.position);
  return vec4f(min(reflection * fog.a + fog.rgb, vec3f(BRIGHTEST)), 1.0) * fresnel(look.a, dot(normal, eye));
}
