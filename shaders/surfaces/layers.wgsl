// What a material's layers can call. Bumps are surface gradients (Mikkelsen), which need no
// tangents and simply add up.

// For each UV set, at a scale of 1.
@group(2) var<uniform> metresPerUv: vec2f;

// A vertex after morphing and skinning. Vectors are in world axes.
struct MeshVertex {
  // A layer moves the vertex by adding to this.
  offset: vec3f,
  normal: vec3f,
  position: vec3f,
  // Of its entity.
  origin: vec3f,
  meshPosition: vec3f,
  uv: vec2f,
  secondUv: vec2f,
}

fn withLayers(
  plain: Fragment,
  position: vec3f,
  normal: vec3f,
  placement: mat3x4f,
  worldFromMesh: mat3x4f,
) -> Fragment {
  let rows = mat3x3f(placement[0].xyz, placement[1].xyz, placement[2].xyz);
  let stretch = sqrt(rows[0] * rows[0] + rows[1] * rows[1] + rows[2] * rows[2]);
  let posed = mat3x3f(worldFromMesh[0].xyz, worldFromMesh[1].xyz, worldFromMesh[2].xyz);
  let volume = abs(determinant(posed));
  var area = pow(max(volume, 1e-30), 2.0 / 3.0);

  var vertex: MeshVertex;
  vertex.position = plain.fromEye + eyePosition();
  vertex.origin = vec3f(placement[0].w, placement[1].w, placement[2].w);
  vertex.meshPosition = position * stretch;
#if HAS_NORMALS
  vertex.normal = plain.normal;
  let cofactors = mat3x3f(cross(posed[1], posed[2]), cross(posed[2], posed[0]), cross(posed[0], posed[1]));
  area = max(length(safeNormalize(normal) * cofactors), 1e-30);
#endif
#if HAS_UVS || HAS_SECOND_UVS
  vertex.uv = plain.uvs.xy;
  vertex.secondUv = plain.uvs.zw;
#endif

  var out = plain;
  out.meshPosition = vec4f(vertex.meshPosition, sqrt(area));
  out.meshNormal = vec4f(safeNormalize(normal * stretch.yzx * stretch.zxy), volume / area);
  vertex = layeredVertex(vertex);
  out.fromEye += vertex.offset;
  out.pixel = clipPosition(out.fromEye);
#if HAS_NORMALS
  out.normal = vertex.normal;
#endif
  return out;
}

// The two vectors along the surface whose dot products with a step give that step in pixels.
fn pixelGradients(point: MeshPoint) -> mat2x3f {
  let first = cross(point.down, point.normal);
  let second = cross(point.normal, point.across);
  let area = dot(point.across, first);
  return mat2x3f(first, second) * select(0.0, 1.0 / area, abs(area) > 1e-24);
}

// The surface gradient of a height that rises by these metres to the next pixel, across and down.
fn slopeOf(point: MeshPoint, rise: vec2f) -> vec3f {
  return pixelGradients(point) * rise;
}

// Where a map is read, and the change in that from pixel to pixel.
struct MapPlace {
  uv: vec2f,
  across: vec2f,
  down: vec2f,
}

fn placeOn(rows: mat2x4f, point: MeshPoint) -> MapPlace {
  return MapPlace(
    transformUv(rows, vec4f(point.uv, point.secondUv), 1.0),
    transformUv(rows, point.uvsAcross, 0.0),
    transformUv(rows, point.uvsDown, 0.0),
  );
}

fn samplePlace(map: texture_2d<f32>, mapSampler: sampler, place: MapPlace) -> vec4f {
  return textureSampleGrad(map, mapSampler, place.uv, place.across, place.down);
}

// How much a height map rises to the next pixel. Differences of a texel or more stay smooth up close.
fn heightRise(map: texture_2d<f32>, mapSampler: sampler, place: MapPlace) -> vec2f {
  let reach = max(1.0 / vec2f(textureDimensions(map)), 0.5 * max(abs(place.across), abs(place.down)));
  var perUv = vec2f(0.0);
  for (var tap = 0u; tap < 4u; tap++) {
    let way = select(vec2f(1.0, 0.0), vec2f(0.0, 1.0), tap > 1u) * select(1.0, -1.0, tap % 2u == 1u);
    let moved = MapPlace(place.uv + way * reach, place.across, place.down);
    perUv += way * samplePlace(map, mapSampler, moved).r;
  }
  return perUv / (2.0 * reach) * mat2x2f(place.across, place.down);
}

// The same from a derivative map: red and green hold the rise over one texel, right and down.
fn derivativeRise(map: texture_2d<f32>, mapSampler: sampler, place: MapPlace) -> vec2f {
  let perTexel = (samplePlace(map, mapSampler, place).rg * 255.0 - 128.0) / 127.0;
  return perTexel * vec2f(textureDimensions(map)) * mat2x2f(place.across, place.down);
}

// The mean side of one of a map's texels, in metres.
fn texelSize(map: texture_2d<f32>, rows: mat2x4f, point: MeshPoint) -> f32 {
  let size = vec2f(textureDimensions(map));
  let texelsPerArea = size.x * size.y * abs(determinant(mat2x2f(rows[0].xy, rows[1].xy)));
  let metres = select(metresPerUv.x, metresPerUv.y, rows[0].w > 0.5) * point.scale.x;
  return metres * inverseSqrt(max(texelsPerArea, 1e-12));
}

// Pixels to either side at which a `height` function is read: never so near that rounding shows.
fn volumeReach(point: MeshPoint) -> vec2f {
  let metres = vec2f(length(point.meshAcross), length(point.meshDown));
  return max(vec2f(0.5), 5e-4 / max(metres, vec2f(1e-9)));
}

fn volumeTap(point: MeshPoint, tap: u32) -> vec3f {
  let reach = volumeReach(point);
  let step = select(point.meshAcross * reach.x, point.meshDown * reach.y, tap > 1u);
  return point.meshPosition + select(step, -step, tap % 2u == 1u);
}

fn volumeSlope(point: MeshPoint, heights: vec4f) -> vec3f {
  return slopeOf(point, (heights.xz - heights.yw) / (2.0 * volumeReach(point)));
}

// The shares of the planes that face along X, Y and Z.
fn triplanarWeights(normal: vec3f, sharpness: f32) -> vec3f {
  let size = abs(normal);
  let weights = pow(max(size, vec3f(1e-4)) / max(max(size.x, size.y), max(size.z, 1e-4)), vec3f(sharpness));
  return weights / (weights.x + weights.y + weights.z);
}

// The surface with its slope in its normal, and whatever its layers wrote kept in range.
fn settled(layered: Surface, point: MeshPoint) -> Surface {
  var surface = layered;
  let normal = safeNormalize(surface.normal);
  let tilted = normal - surface.slope * abs(dot(normal, point.normal));
  surface.normal = select(point.normal, safeNormalize(tilted), dot(tilted, tilted) > 1e-12);
  surface.albedo = saturate(surface.albedo);
  surface.alpha = saturate(surface.alpha);
  surface.roughness = saturate(surface.roughness);
  surface.metallic = saturate(surface.metallic);
  surface.emission = max(surface.emission, vec3f(0.0));
  return surface;
}
