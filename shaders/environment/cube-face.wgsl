// The face being drawn.
struct CubeFace {
  index: f32,
  size: f32,
  // Its meaning is the including shader's.
  parameter: f32,
}

var<uniform> cubeFace: CubeFace;

// The point of the unit cube at `uv` on a face, in WebGPU's order: +X, −X, +Y, −Y, +Z, −Z.
fn cubePoint(face: u32, uv: vec2f) -> vec3f {
  let u = uv.x * 2.0 - 1.0;
  let v = uv.y * 2.0 - 1.0;
  let side = select(1.0, -1.0, face % 2u == 1u);
  let onY = vec3f(u, side, v * side);
  return select(select(vec3f(u * side, -v, side), onY, face < 4u), vec3f(side, -v, -u * side), face < 2u);
}
