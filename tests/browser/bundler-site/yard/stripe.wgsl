var scene: texture_2d<f32>;

// Paints the top rows green.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let color = textureLoad(scene, vec2i(point.position.xy), 0);
  return select(color, vec4f(0.0, 1.0, 0.0, 1.0), point.position.y < 3.0);
}
