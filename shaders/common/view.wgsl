struct View {
  clipFromWorld: mat4x4f,
  worldFromView: mat4x4f,
  viewFromWorld: mat4x4f,
  // The picture in view space: at distance 1 in perspective, else in metres.
  halfExtent: vec2f,
  centre: vec2f,
  // Distance is (x · depth + y) / (z · depth + w).
  distanceTerms: vec4f,
  // In pixels.
  size: vec2f,
  near: f32,
  far: f32,
  // 1 or 0.
  orthographic: f32,
  // Game seconds.
  time: f32,
}

var<uniform> view: View;

// Depth is reversed, so nothing drawn is ever this far away.
const SKY_DEPTH = 0.0;

// Metres in front of the camera, along its axis.
fn viewDistance(depth: f32) -> f32 {
  let terms = view.distanceTerms;
  return (terms.x * depth + terms.y) / max(terms.z * depth + terms.w, 1e-25);
}

// The view-space point `distance` in front of the camera, under a position in pixels.
fn viewPosition(pixel: vec2f, distance: f32) -> vec3f {
  let clip = (pixel / view.size - 0.5) * vec2f(2.0, -2.0);
  let spread = select(distance, 1.0, view.orthographic > 0.0);
  return vec3f((clip * view.halfExtent + view.centre) * spread, -distance);
}

fn worldPosition(pixel: vec2f, depth: f32) -> vec3f {
  return (view.worldFromView * vec4f(viewPosition(pixel, viewDistance(depth)), 1.0)).xyz;
}

// The unit vector from a world-space point back along the ray that sees it.
fn towardsEye(position: vec3f) -> vec3f {
  let offset = view.worldFromView[3].xyz - position;
  return normalize(select(offset, view.worldFromView[2].xyz, view.orthographic > 0.0));
}
