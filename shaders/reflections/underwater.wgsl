var depths: texture_depth_2d;

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let depth = max(textureLoad(depths, vec2u(point.position.xy), 0), 1e-9);
  return hazeBefore(worldPosition(point.position.xy, depth));
}
