var depths: texture_depth_2d;

// Beyond the picture's edge, the last pixel repeats.
fn blockColumns(block: vec2u) -> vec4u {
  return min(block.x * BLOCK_SIZE + vec4u(0u, 1u, 2u, 3u), vec4u(u32(view.size.x) - 1u));
}

fn blockRow(block: vec2u, row: u32) -> u32 {
  return min(block.y * BLOCK_SIZE + row, u32(view.size.y) - 1u);
}

fn loadDepths(xs: vec4u, y: u32) -> vec4f {
  return vec4f(
    textureLoad(depths, vec2u(xs.x, y), 0),
    textureLoad(depths, vec2u(xs.y, y), 0),
    textureLoad(depths, vec2u(xs.z, y), 0),
    textureLoad(depths, vec2u(xs.w, y), 0),
  );
}
