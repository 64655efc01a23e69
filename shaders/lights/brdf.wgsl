// glTF's metallic-roughness model: Lambert under GGX microfacets with Smith's correlated masking.

const PI = 3.14159265;
// Below this the highlight of a point light is smaller than a pixel and brighter than a half float.
const SMOOTHEST = 0.045;

// What stays the same for every light on a surface.
struct Reflector {
  normal: vec3f,
  towardsEye: vec3f,
  diffuse: vec3f,
  // The specular colour seen head-on.
  specular: vec3f,
  facing: f32,
  alphaSquared: f32,
  eyeMasking: f32,
  translucency: f32,
}

fn reflectorOf(surface: Surface, towardsEye: vec3f) -> Reflector {
  let roughness = max(surface.roughness, SMOOTHEST);
  let alphaSquared = roughness * roughness * roughness * roughness;
  let facing = clamp(dot(surface.normal, towardsEye), 1e-3, 1.0);
  return Reflector(
    surface.normal,
    towardsEye,
    surface.albedo * (1.0 - surface.metallic),
    mix(vec3f(0.04), surface.albedo, surface.metallic),
    facing,
    alphaSquared,
    sqrt(facing * facing * (1.0 - alphaSquared) + alphaSquared),
    surface.translucency,
  );
}

fn fifthPower(value: f32) -> f32 {
  let squared = value * value;
  return squared * squared * value;
}

// The luminance sent to the eye for each lux that arrives from `towardsLight`.
fn reflectance(reflector: Reflector, towardsLight: vec3f) -> vec3f {
  let lit = saturate(dot(reflector.normal, towardsLight));
  let sum = towardsLight + reflector.towardsEye;
  let halfway = sum * inverseSqrt(max(dot(sum, sum), 1e-12));
  let alignment = saturate(dot(reflector.normal, halfway));
  let alphaSquared = reflector.alphaSquared;

  let spread = max(alignment * alignment * (alphaSquared - 1.0) + 1.0, alphaSquared);
  let lightMasking = sqrt(lit * lit * (1.0 - alphaSquared) + alphaSquared);
  let masking = lit * reflector.eyeMasking + reflector.facing * lightMasking;
  let microfacets = 0.5 * alphaSquared / (spread * spread * masking);

  let grazing = fifthPower(1.0 - saturate(dot(reflector.towardsEye, halfway)));
  let fresnel = mix(reflector.specular, vec3f(1.0), grazing);
  let entering = 0.96 * (1.0 - grazing);
  var share = reflector.diffuse * entering * lit;
#if !DIFFUSE_ONLY
  share += fresnel * microfacets * lit;
#endif
#if TRANSLUCENT
  share += reflector.diffuse * reflector.translucency * saturate(-dot(reflector.normal, towardsLight));
#endif
  return share / PI;
}

// The share of uniform surrounding light that is reflected specularly, by Karis's analytic fit.
fn ambientSpecular(reflector: Reflector, roughness: f32) -> vec3f {
  let fit = roughness * vec4f(-1.0, -0.0275, -0.572, 0.022) + vec4f(1.0, 0.0425, 1.04, -0.04);
  let edge = min(fit.x * fit.x, exp2(-9.28 * reflector.facing)) * fit.x + fit.y;
  let terms = vec2f(-1.04, 1.04) * edge + fit.zw;
  return saturate(reflector.specular * terms.x + terms.y);
}
