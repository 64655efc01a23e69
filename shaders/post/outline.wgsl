// The exact distance to the nearest silhouette, in two passes: along each row, then down each column.

var silhouettes: texture_2d<f32>;
var<uniform> reach: i32;

// Offsets are stored with this added; 0 stands for none.
const OFFSET_BIAS = 128;

fn clamped(pixel: vec2i) -> vec2i {
  return clamp(pixel, vec2i(0), vec2i(textureDimensions(silhouettes)) - 1);
}

#if ROWS
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  var nearest = -OFFSET_BIAS;
  for (var offset = -reach; offset <= reach; offset++) {
    let isCovered = textureLoad(silhouettes, clamped(vec2i(point.position.xy) + vec2i(offset, 0)), 0).a > 0.0;
    nearest = select(nearest, offset, isCovered && abs(offset) < abs(nearest));
  }
  return vec4f(f32(nearest + OFFSET_BIAS) / 255.0);
}
#else
var rowOffsets: texture_2d<f32>;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2i(point.position.xy);
  var nearest = vec2i(OFFSET_BIAS);
  for (var down = -reach; down <= reach; down++) {
    let stored = textureLoad(rowOffsets, clamped(pixel + vec2i(0, down)), 0).r;
    let offset = vec2i(i32(round(stored * 255.0)) - OFFSET_BIAS, down);
    nearest = select(nearest, offset, dot(offset, offset) < dot(nearest, nearest));
  }
  let line = textureLoad(silhouettes, clamped(pixel + nearest), 0);
  let distance = length(vec2f(nearest));
  let cover = saturate(line.a * 255.0 / 7.0 + 1.0 - distance) * f32(distance > 0.0);
  return vec4f(line.rgb, 1.0) * cover;
}
#endif
