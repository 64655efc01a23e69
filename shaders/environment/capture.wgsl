// The surroundings as a cube. The parameter is how many samples to take along a texel's side.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let side = u32(cubeFace.parameter);
  var sum = vec3f(0.0);
  for (var sample = 0u; sample < side * side; sample++) {
    let offset = (vec2f(vec2u(sample % side, sample / side)) + 0.5) / f32(side) - 0.5;
    let direction = normalize(cubePoint(u32(cubeFace.index), point.uv + offset / cubeFace.size));
#if SKY
    sum += skyRadiance(direction, 0.0, 0.0);
#else
    sum += pictureRadiance(direction);
#endif
  }
  return vec4f(min(sum / f32(side * side), vec3f(65000.0)), 1.0);
}
