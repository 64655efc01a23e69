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
#if KEEPS_COVER
// Not anisotropic: Mesa would filter all that lies between the picks of two pixels.
@group(1) var coverSampler: sampler;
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

#if KEEPS_COVER
// One texel of the full-size map from under the pixel. A cutoff passes the same share of these at
// any distance, whereas a mipmap's average passes everywhere or nowhere.
fn pickTexel(rows: mat2x4f, point: MeshPoint, filteredAlpha: f32) -> vec4f {
  let size = vec2f(textureDimensions(colorMap));
  let uv = transformUv(rows, vec4f(point.uv, point.secondUv), 1.0);
  let pixel = mat2x2f(transformUv(rows, point.uvsAcross, 0.0), transformUv(rows, point.uvsDown, 0.0));
  let span = max(abs(pixel[0]), abs(pixel[1]));
  // The choice belongs to a cell of the map about a pixel wide, so that it moves with the surface.
  // There are at least 16, or all tiny cards would make the same few choices.
  let cells = exp2(-round(log2(clamp(span, vec2f(1e-6), vec2f(1.0 / 16.0)))));
  let cell = bitcast<vec2u>(vec2i(floor(uv * cells)));
  // Irrational steps spread the choices evenly, and never keep time with a regular pattern.
  let stippled = cell.x * vec2u(0xdb4f0b91u, 0xa0f2ec75u) + cell.y * vec2u(0x89e18285u, 0xbbe05633u);
  // While pixels can tell shapes apart, the choice drifts slowly along a row or a column, so that
  // blades and pickets hold together. With no drift, a small card would lose its true cover.
  let lined = cell * 0x9e3779b9u + cell.yx * 0x0f1bbcdcu;
  let choice = vec2f(select(stippled, lined, fwidth(filteredAlpha) > 0.05));
  // Shapes that are wide enough to show through a blur keep clean edges.
  let blurred = textureSampleGrad(colorMap, coverSampler, uv, pixel[0] * 2.0, pixel[1] * 2.0).a;
  let scatter = 1.0 - smoothstep(0.1, 0.2, fwidth(blurred));
  var picked = uv + pixel * (choice / 0x1p32 - 0.5) * scatter;
  // A card's edge must not show the opposite one.
  let strays = floor(picked) != floor(uv);
  picked = select(floor(uv) + fract(picked), uv, strays & (span < vec2f(0.25)));
  picked = select(uv, (floor(picked * size) + 0.5) / size, span * size > vec2f(1.01));
  return textureSampleLevel(colorMap, coverSampler, picked, 0.0);
}
#endif

fn baseColor(fragment: Fragment, point: MeshPoint) -> vec4f {
  var color = material.color * vec4f(fragment.tint.rgb, 1.0);
#if HAS_COLORS
  color *= fragment.color;
#endif
#if COLOR_MAP
  var texel = sampleMap(colorMap, colorMapSampler, material.uvTransforms[0], point);
#if KEEPS_COVER
  let picked = pickTexel(material.uvTransforms[0], point, texel.a);
  // Its colour tells only where too little shows for a mipmap to hold any.
  texel += picked * 1e-3;
  texel = vec4f(texel.rgb / max(texel.a, 1e-6), picked.a);
#else
#if PREMULTIPLIED
  texel = vec4f(texel.rgb / max(texel.a, 1e-6), texel.a);
#endif
#endif
  color *= texel;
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
