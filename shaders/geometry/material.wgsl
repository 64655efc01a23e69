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

fn mapUv(fragment: Fragment, map: u32) -> vec2f {
  let rows = material.uvTransforms[map];
  var uv = vec2f(0.0);
#if HAS_UVS || HAS_SECOND_UVS
  uv = select(fragment.uvs.xy, fragment.uvs.zw, rows[0].w > 0.5);
#endif
  return vec4f(uv, 1.0, 0.0) * rows;
}

fn baseColor(fragment: Fragment) -> vec4f {
  var color = material.color * vec4f(fragment.tint.rgb, 1.0);
#if HAS_COLORS
  color *= fragment.color;
#endif
#if COLOR_MAP
  color *= textureSample(colorMap, colorMapSampler, mapUv(fragment, 0u));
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

#if NORMAL_MAP
fn mappedNormal(fragment: Fragment, normal: vec3f) -> vec3f {
  let uv = mapUv(fragment, 2u);
  let texel = textureSample(normalMap, normalMapSampler, uv).xyz * 2.0 - 1.0;
#if HAS_TANGENTS && HAS_NORMALS
  let tangent = safeNormalize(fragment.tangent.xyz);
  let bitangent = cross(normal, tangent) * fragment.tangent.w;
#else
  // Where u grows, and where v falls: a normal map's green points up the image.
  let across = dpdx(fragment.fromEye);
  let down = dpdy(fragment.fromEye);
  let uvAcross = dpdx(uv);
  let uvDown = dpdy(uv);
  let orientation = sign(uvAcross.x * uvDown.y - uvAcross.y * uvDown.x);
  let alongU = (across * uvDown.y - down * uvAcross.y) * orientation;
  let againstV = (across * uvDown.x - down * uvAcross.x) * orientation;
  let tangent = safeNormalize(alongU - normal * dot(normal, alongU));
  let bitangent = cross(normal, tangent) * sign(dot(cross(normal, tangent), againstV));
#endif
  let sideways = (tangent * texel.x + bitangent * texel.y) * material.normalScale;
  return normalize(sideways + normal * max(texel.z, 1e-4));
}
#endif

fn describeSurface(fragment: Fragment, isFrontFace: bool) -> Surface {
  let color = baseColor(fragment);
  let side = select(-1.0, 1.0, isFrontFace);
  var surface: Surface;
  surface.position = fragment.fromEye + eyePosition();
  surface.albedo = saturate(color.rgb);
  surface.alpha = saturate(color.a);
  surface.roughness = material.roughness;
  surface.metallic = material.metallic;
  surface.occlusion = 1.0;
  surface.emission = material.emission * fragment.tint.rgb;
  surface.takesLight = true;

  surface.normal = frontNormal(fragment, side);
#if NORMAL_MAP
  surface.normal = mappedNormal(fragment, surface.normal);
#endif
  surface.normal *= side;

#if METALLIC_ROUGHNESS_MAP
  let texel = textureSample(metallicRoughnessMap, metallicRoughnessMapSampler, mapUv(fragment, 1u));
  surface.roughness *= texel.g;
  surface.metallic *= texel.b;
#endif
#if OCCLUSION_MAP
  let openness = textureSample(occlusionMap, occlusionMapSampler, mapUv(fragment, 3u)).r;
  surface.occlusion = mix(1.0, openness, material.occlusionStrength);
#endif
#if EMISSIVE_MAP
  surface.emission *= textureSample(emissiveMap, emissiveMapSampler, mapUv(fragment, 4u)).rgb;
#endif
  // Points and lines without normals have no side to light.
#if UNLIT || !TRIANGLES && !HAS_NORMALS
  surface.emission = color.rgb;
  surface.takesLight = false;
#endif
  surface.emission = min(surface.emission * fragment.tint.w, vec3f(BRIGHTEST));

#if CLIPPED
  if (heightAbove(view.clipPlane, surface.position) < 0.0) {
    discard;
  }
#endif
#if ALPHA_MASK
  if (color.a < material.alphaCutoff) {
    discard;
  }
#endif
  return surface;
}
