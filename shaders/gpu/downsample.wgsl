var larger: texture_2d<f32>;
var bilinear: sampler;

// Four taps rather than one, so that a level of odd size loses no row or column.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let reach = vec2f(dpdx(point.uv.x), dpdy(point.uv.y)) * 0.25;
  var sum = textureSampleLevel(larger, bilinear, point.uv - reach, 0.0);
  sum += textureSampleLevel(larger, bilinear, point.uv + reach, 0.0);
  sum += textureSampleLevel(larger, bilinear, point.uv + vec2f(reach.x, -reach.y), 0.0);
  sum += textureSampleLevel(larger, bilinear, point.uv + vec2f(-reach.x, reach.y), 0.0);
  return sum * 0.25;
}
