// Smooths and enlarges the noisy occlusion, taking only samples that lie on the pixel's own surface.

var depths: texture_depth_2d;
var normals: texture_2d<f32>;
var noisy: texture_2d<f32>;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2i(point.position.xy);
  let distance = min(viewDistance(textureLoad(depths, pixel, 0)), 1e9);
  let position = viewPosition(point.position.xy, distance);
  let normal = (view.viewFromWorld * vec4f(unpackNormal(textureLoad(normals, pixel, 0)), 0.0)).xyz;
  let tolerance = pixelSizeAt(distance) * 3.0;
  let lastCell = vec2i(textureDimensions(noisy)) - 1;

  var sum = vec2f(1e-4);
  for (var tap = 0; tap < 16; tap++) {
    let cell = clamp((pixel + 1) / 2 + vec2i(tap & 3, tap >> 2) - 2, vec2i(0), lastCell);
    let otherDistance = min(viewDistance(textureLoad(depths, cell * 2, 0)), 1e9);
    let other = viewPosition(vec2f(cell * 2) + 0.5, otherDistance);
    let weight = saturate(1.0 - abs(dot(other - position, normal)) / tolerance);
    sum += vec2f(textureLoad(noisy, cell, 0).r, 1.0) * weight;
  }
  return vec4f(sum.x / sum.y);
}
