var scene: texture_2d<f32>;
var depths: texture_depth_2d;
var normals: texture_2d<f32>;
var<uniform> inkColor: vec4f;

// 1 where the surface at `pixel` breaks off from the one `step` away.
fn edge(pixel: vec2i, step: vec2i) -> f32 {
  let last = vec2i(view.size) - 1;
  let ahead = clamp(pixel + step, vec2i(0), last);
  let behind = clamp(pixel - step, vec2i(0), last);

  // Depth changes evenly across a flat surface, so any bend in it is a jump or a crease.
  let depth = textureLoad(depths, pixel, 0);
  let bend = abs(textureLoad(depths, ahead, 0) + textureLoad(depths, behind, 0) - 2.0 * depth);
  let normal = unpackNormal(textureLoad(normals, pixel, 0));
  let turn = dot(normal, unpackNormal(textureLoad(normals, ahead, 0)));
  return f32(bend > 0.02 * depth || turn < 0.6);
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2i(point.position.xy);
  let width = max(1, i32(view.size.y) / 400);
  let ink = max(edge(pixel, vec2i(width, 0)), edge(pixel, vec2i(0, width)));
  return mix(textureLoad(scene, pixel, 0), inkColor, ink);
}
