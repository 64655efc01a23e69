// Half-float targets overflow just above this.
const BRIGHTEST = 30000.0;

// A point on a surface, in world space and linear colour.
struct Surface {
  position: vec3f,
  normal: vec3f,
  albedo: vec3f,
  alpha: f32,
  emission: vec3f,
  roughness: f32,
  metallic: f32,
  occlusion: f32,
  // False for a surface that only shows its emission.
  takesLight: bool,
  // The surface gradient of its bumps. Layers add to it, and then it tilts the normal.
  slope: vec3f,
  // The G-buffer keeps only the first of these three that is above zero.
  // Millimetres that light spreads under it.
  skinRadius: f32,
  // How strongly it mirrors what is on screen, from 0 to 1.
  wetness: f32,
  // The share of light that shines through from behind.
  translucency: f32,
}

// A byte: 0 is unlit and 255 plain. Otherwise two bits give the kind, and six the amount.
fn packFinish(surface: Surface) -> f32 {
  var code = 255.0;
  if (surface.skinRadius > 0.0) {
    code = clamp(round(log2(surface.skinRadius) * 9.0) + 9.0, 1.0, 63.0);
  } else if (surface.wetness > 0.0) {
    code = 64.0 + round(saturate(surface.wetness) * 63.0);
  } else if (surface.translucency > 0.0) {
    code = 128.0 + round(saturate(surface.translucency) * 63.0);
  }
  return select(0.0, code / 255.0, surface.takesLight);
}

// The G-buffer's four values of the material, as a surface that has nothing else yet.
fn unpackMaterial(texel: vec4f) -> Surface {
  let code = u32(round(texel.b * 255.0));
  let amount = f32(code & 63u);
  var surface: Surface;
  surface.roughness = texel.r;
  surface.metallic = texel.g;
  surface.takesLight = code > 0u;
  surface.skinRadius = select(0.0, exp2(amount / 9.0 - 1.0), code > 0u && code < 64u);
  surface.wetness = select(0.0, amount / 63.0, code >> 6u == 1u);
  surface.translucency = select(0.0, amount / 63.0, code >> 6u == 2u);
  return surface;
}
