struct View {
  // From world axes with the eye at their origin.
  clipFromEye: mat4x4f,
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
  // Metres a second along X and Z.
  wind: vec2f,
  // What lies behind it is not drawn. Without one, everything is in front.
  clipPlane: vec4f,
  background: vec3f,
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
  let offset = eyePosition() - position;
  return normalize(select(offset, view.worldFromView[2].xyz, view.orthographic > 0.0));
}

// The unit vector along the ray through a position in pixels.
fn rayThrough(pixel: vec2f) -> vec3f {
  let ahead = select(viewPosition(pixel, 1.0), vec3f(0.0, 0.0, -1.0), view.orthographic > 0.0);
  return normalize((view.worldFromView * vec4f(ahead, 0.0)).xyz);
}

// Where the ray that sees a world-space point begins.
fn rayOrigin(position: vec3f) -> vec3f {
  let eye = eyePosition();
  let backward = view.worldFromView[2].xyz;
  return select(eye, position + backward * dot(eye - position, backward), view.orthographic > 0.0);
}

// The height of a pixel, in metres, at a distance in front of the camera.
fn pixelSizeAt(distance: f32) -> f32 {
  return 2.0 * view.halfExtent.y * select(distance, 1.0, view.orthographic > 0.0) / view.size.y;
}

// The position in pixels of a view-space point.
fn pixelOf(point: vec3f) -> vec2f {
  let spread = select(max(-point.z, 1e-6), 1.0, view.orthographic > 0.0);
  return ((point.xy / spread - view.centre) / view.halfExtent * vec2f(0.5, -0.5) + 0.5) * view.size;
}

fn heightAbove(plane: vec4f, position: vec3f) -> f32 {
  return dot(plane.xyz, position) + plane.w;
}

fn eyePosition() -> vec3f {
  return view.worldFromView[3].xyz;
}

// A mesh's point in world axes, measured from the eye. Subtracting before adding keeps its small
// differences exact far from the origin. Each column of the matrix is one of its rows.
fn placeFromEye(position: vec3f, worldFromMesh: mat3x4f) -> vec3f {
  let origin = vec3f(worldFromMesh[0].w, worldFromMesh[1].w, worldFromMesh[2].w);
  return vec4f(position, 0.0) * worldFromMesh + (origin - eyePosition());
}

fn clipPosition(fromEye: vec3f) -> vec4f {
  return view.clipFromEye * vec4f(fromEye, 1.0);
}
