// What mirrors and water share: their vertex stage, and the look-up of their plane's reflection.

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
#if PLANAR
var reflections: texture_2d_array<f32>;
var bilinear: sampler;
#endif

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

// Schlick's approximation.
fn fresnel(headOn: f32, cosine: f32) -> f32 {
  return headOn + (1.0 - headOn) * fifthPower(1.0 - saturate(cosine));
}

// The light that comes back along `direction`, taking it to start `distance` away. For a flat
// surface every distance gives the same texel.
fn reflectionAt(point: SurfacePoint, direction: vec3f, distance: f32) -> vec3f {
#if PLANAR
  let layer = surfaces[point.surface].layer;
  if (layer >= 0.0) {
    let size = surfaces[point.surface].size;
    let clip = surfaces[point.surface].clipFromWorld * vec4f(point.position + direction * distance, 1.0);
    let pixel = (clip.xy / max(clip.w, 1e-6) * vec2f(0.5, -0.5) + 0.5) * size;
    let uv = clamp(pixel, vec2f(0.5), size - 0.5) / vec2f(textureDimensions(reflections));
    return textureSampleLevel(reflections, bilinear, uv, i32(layer), 0.0).rgb;
  }
#endif
  return surroundings(direction);
}

fn isClippedAway(position: vec3f) -> bool {
#if CLIPPED
  return heightAbove(view.clipPlane, position) < 0.0;
#else
  return false;
#endif
}
