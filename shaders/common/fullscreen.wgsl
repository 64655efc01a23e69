struct ScreenPoint {
  // In pixels from the top left; a pixel's centre is at a half.
  @builtin(position) position: vec4f,
  @location(0) uv: vec2f,
}

// One triangle that covers the target.
@vertex
fn vertexMain(@builtin(vertex_index) corner: u32) -> ScreenPoint {
  let uv = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2.0;
  return ScreenPoint(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, 0.0, 1.0), uv);
}
