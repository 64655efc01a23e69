// What mirrors and water share: their vertex stage, and the point that a pixel sees.

struct PlanarSurface {
  worldFromMesh: mat3x4f,
  plane: vec4f,
  // Of the reflected view, and the pixels of its layer that it fills.
  clipFromWorld: mat4x4f,
  size: vec2f,
  // −1 if it has no view.
  layer: f32,
  // A mirror's tint and reflectance.
  look: vec4f,
}

var<storage> surfaces: array<PlanarSurface>;

struct SurfaceFragment {
  // Worked out as in the G-buffer, so that a mirror's depth is exactly that of its own mesh.
  @builtin(position) @invariant pixel: vec4f,
  @location(0) @interpolate(flat, either) surface: u32,
}

struct SurfacePoint {
  pixel: vec4f,
  position: vec3f,
  surface: u32,
}

@vertex
fn vertexMain(@location(0) position: vec3f, @builtin(instance_index) surface: u32) -> SurfaceFragment {
  let fromEye = placeFromEye(position, surfaces[surface].worldFromMesh);
  return SurfaceFragment(clipPosition(fromEye), surface);
}

// Where the pixel's ray meets the plane. An interpolated position would be off by the rasteriser's
// rounding, which is enough to blur a mirror.
fn surfacePoint(fragment: SurfaceFragment) -> SurfacePoint {
  let plane = surfaces[fragment.surface].plane;
  let origin = worldPosition(fragment.pixel.xy, 1.0);
  let ray = rayThrough(fragment.pixel.xy);
  let distance = abs(heightAbove(plane, origin)) / max(abs(dot(plane.xyz, ray)), 1e-6);
  return SurfacePoint(fragment.pixel, origin + ray * distance, fragment.surface);
}

fn isClippedAway(position: vec3f) -> bool {
#if CLIPPED
  return heightAbove(view.clipPlane, position) < 0.0;
#else
  return false;
#endif
}
