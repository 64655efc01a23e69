@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let direction = rayThrough(point.position.xy);
  var light = view.background;
#if SKY
  light = skyRadiance(direction, view.time, max(pixelSizeAt(1.0) * (1.0 - view.orthographic), 1e-5));
#endif
#if ENVIRONMENT
  let sharp = pictureRadiance(environmentDirection(direction)) * environment.intensity;
  light = mix(sharp, environmentSpecular(direction, environment.blur), saturate(environment.blur * 25.0));
#endif
#if FOG
  let haze = fogBeforeSky(rayOrigin(worldPosition(point.position.xy, 1.0)), direction);
  light = light * haze.a + haze.rgb;
#endif
  return vec4f(min(light, vec3f(30000.0)), 1.0);
}
