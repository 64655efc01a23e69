// From a fragment and its material to a Surface.

struct Material {
  color: vec4f,
  emission: vec3f,
  alphaCutoff: f32,
  metallic: f32,
  roughness: f32,
  normalScale: f32,
  occlusionStrength: f32,
  // For each map, two rows that take (u, v, 1) to its coordinates. The first ends with the UV set.
  uvTransforms: array<mat2x4f, 5>,
}

@group(1) var<uniform> material: Material;
#if COLOR_MAP
@group(1) var colorMap: texture_2d<f32>;
@group(1) var colorMapSampler: sampler;
#endif
#if METALLIC_ROUGHNESS_MAP
@group(1) var metallicRoughnessMap: texture_2d<f32>;
@group(1) var metallicRoughnessMapSampler: sampler;
#endif
#if NORMAL_MAP
@group(1) var normalMap: texture_2d<f32>;
@group(1) var normalMapSampler: sampler;
#endif
#if OCCLUSION_MAP
@group(1) var occlusionMap: texture_2d<f32>;
@group(1) var occlusionMapSampler: sampler;
#endif
#if EMISSIVE_MAP
@group(1) var emissiveMap: texture_2d<f32>;
@group(1) var emissiveMapSampler: sampler;
#endif

// Where a fragment is on its mesh. Vectors are in world axes, and lengths in metres.
struct MeshPoint {
  position: vec3f,
  // Of the mesh's front, before any map.
  normal: vec3f,
  // 1 on the front, and −1 on the back.
  side: f32,
  uv: vec2f,
  secondUv: vec2f,
  pixel: vec2f,
  // The change from this pixel to the next, across and down: of the position, and of both UV sets.
  across: vec3f,
  down: vec3f,
  uvsAcross: vec4f,
  uvsDown: vec4f,
#if LAYERED
  // In the mesh's own axes and at its scale, before skinning: they move with it.
  meshPosition: vec3f,
  meshNormal: vec3f,
  meshAcross: vec3f,
  meshDown: vec3f,
  // By how much the mesh is scaled along its surface, and along its normal.
  scale: vec2f,
#endif
}

// `rows` take (u, v, 1) to a map's coordinates. `w` is 1 for a place, and 0 for a change.
fn transformUv(rows: mat2x4f, uvs: vec4f, w: f32) -> vec2f {
  return vec4f(select(uvs.xy, uvs.zw, rows[0].w > 0.5), w, 0.0) * rows;
}

fn sampleMap(map: texture_2d<f32>, mapSampler: sampler, rows: mat2x4f, point: MeshPoint) -> vec4f {
  let uv = transformUv(rows, vec4f(point.uv, point.secondUv), 1.0);
#if LAYERED
  // A layer may have moved the UVs, whose jumps must not choose the mipmap.
  let across = transformUv(rows, point.uvsAcross, 0.0);
  return textureSampleGrad(map, mapSampler, uv, across, transformUv(rows, point.uvsDown, 0.0));
#else
  return textureSample(map, mapSampler, uv);
#endif
}

fn baseColor(fragment: Fragment, point: MeshPoint) -> vec4f {
  var color = material.color * vec4f(fragment.tint.rgb, 1.0);
#if HAS_COLORS
  color *= fragment.color;
#endif
#if COLOR_MAP
  color *= sampleMap(colorMap, colorMapSampler, material.uvTransforms[0], point);
#endif
  return color;
}

// The normal of the mesh's front, whichever side is being drawn.
fn frontNormal(fragment: Fragment, side: f32) -> vec3f {
#if HAS_NORMALS
  let normal = fragment.normal;
#else
  let normal = safeNormalize(cross(dpdy(fragment.fromEye), dpdx(fragment.fromEye))) * side;
#endif
  // Opposite normals can cancel out between two vertices.
  let squaredLength = dot(normal, normal);
  return select(vec3f(0.0, 1.0, 0.0), normal * inverseSqrt(squaredLength), squaredLength > 1e-12);
}

fn pointOf(fragment: Fragment, isFrontFace: bool) -> MeshPoint {
  var point: MeshPoint;
  point.position = fragment.fromEye + eyePosition();
  point.side = select(-1.0, 1.0, isFrontFace);
  point.normal = frontNormal(fragment, point.side);
  point.pixel = fragment.pixel.xy;
  point.across = dpdx(fragment.fromEye);
  point.down = dpdy(fragment.fromEye);
#if HAS_UVS || HAS_SECOND_UVS
  point.uv = fragment.uvs.xy;
  point.secondUv = fragment.uvs.zw;
  point.uvsAcross = dpdx(fragment.uvs);
  point.uvsDown = dpdy(fragment.uvs);
#endif
#if LAYERED
  point.meshPosition = fragment.meshPosition.xyz;
  point.meshAcross = dpdx(point.meshPosition);
  point.meshDown = dpdy(point.meshPosition);
#if HAS_NORMALS
  point.meshNormal = safeNormalize(fragment.meshNormal.xyz);
#else
  point.meshNormal = safeNormalize(cross(point.meshDown, point.meshAcross)) * point.side;
#endif
  point.scale = vec2f(fragment.meshPosition.w, fragment.meshNormal.w);
  point = layeredPoint(point);
#endif
  return point;
}

#if NORMAL_MAP
fn mappedNormal(fragment: Fragment, point: MeshPoint) -> vec3f {
  let normal = point.normal;
  let rows = material.uvTransforms[2];
  let texel = sampleMap(normalMap, normalMapSampler, rows, point).xyz * 2.0 - 1.0;
#if HAS_TANGENTS && HAS_NORMALS
  let tangent = safeNormalize(fragment.tangent.xyz);
  let bitangent = cross(normal, tangent) * fragment.tangent.w;
#else
  // Where u grows, and where v falls: a normal map's green points up the image.
  let uvAcross = transformUv(rows, point.uvsAcross, 0.0);
  let uvDown = transformUv(rows, point.uvsDown, 0.0);
  let orientation = sign(uvAcross.x * uvDown.y - uvAcross.y * uvDown.x);
  let alongU = (point.across * uvDown.y - point.down * uvAcross.y) * orientation;
  let againstV = (point.across * uvDown.x - point.down * uvAcross.x) * orientation;
  let tangent = safeNormalize(alongU - normal * dot(normal, alongU));
  let bitangent = cross(normal, tangent) * sign(dot(cross(normal, tangent), againstV));
#endif
  let sideways = (tangent * texel.x + bitangent * texel.y) * material.normalScale;
  return normalize(sideways + normal * max(texel.z, 1e-4));
}
#endif

fn describeSurface(fragment: Fragment, point: MeshPoint) -> Surface {
  let color = baseColor(fragment, point);
  var surface: Surface;
  surface.position = point.position;
  surface.albedo = saturate(color.rgb);
  surface.alpha = saturate(color.a);
  surface.roughness = material.roughness;
  surface.metallic = material.metallic;
  surface.occlusion = 1.0;
  surface.emission = material.emission * fragment.tint.rgb;
  surface.takesLight = true;

  surface.normal = point.normal;
#if NORMAL_MAP
  surface.normal = mappedNormal(fragment, point);
#endif
#if METALLIC_ROUGHNESS_MAP
  let texel = sampleMap(metallicRoughnessMap, metallicRoughnessMapSampler, material.uvTransforms[1], point);
  surface.roughness *= texel.g;
  surface.metallic *= texel.b;
#endif
#if OCCLUSION_MAP
  let openness = sampleMap(occlusionMap, occlusionMapSampler, material.uvTransforms[3], point).r;
  surface.occlusion = mix(1.0, openness, material.occlusionStrength);
#endif
#if EMISSIVE_MAP
  surface.emission *= sampleMap(emissiveMap, emissiveMapSampler, material.uvTransforms[4], point).rgb;
#endif
#if LAYERED
  surface = settled(layeredSurface(surface, point), point);
#endif
  surface.normal *= point.side;
  // Points and lines without normals have no side to light.
#if UNLIT || !TRIANGLES && !HAS_NORMALS
#if LAYERED
  surface.emission += surface.albedo;
#else
  surface.emission = color.rgb;
#endif
  surface.takesLight = false;
#endif
  surface.emission = min(surface.emission * fragment.tint.w, vec3f(BRIGHTEST));

#if CLIPPED
  if (heightAbove(view.clipPlane, surface.position) < 0.0) {
    discard;
  }
#endif
#if ALPHA_MASK
  if (surface.alpha < material.alphaCutoff) {
    discard;
  }
#endif
  return surface;
}

// Discards what the material cuts out.
fn cutOut(fragment: Fragment, isFrontFace: bool) {
  _ = describeSurface(fragment, pointOf(fragment, isFrontFace));
}
