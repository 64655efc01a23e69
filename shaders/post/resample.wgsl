var picture: texture_2d<f32>;
var bilinear: sampler;

fn lightAt(uv: vec2f) -> vec3f {
  return linearFromSrgb(textureSampleLevel(picture, bilinear, uv, 0.0).rgb);
}

// Shrinking averages four samples as light. Enlarging brings them together into one.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2f(dpdx(point.uv.x), dpdy(point.uv.y));
  let reach = max(pixel - 1.0 / vec2f(textureDimensions(picture)), vec2f(0.0)) * 0.5;
  let flipped = vec2f(reach.x, -reach.y);
  var sum = lightAt(point.uv + reach) + lightAt(point.uv - reach);
  sum += lightAt(point.uv + flipped) + lightAt(point.uv - flipped);
  return vec4f(srgbFromLinear(sum * 0.25), 1.0);
}
