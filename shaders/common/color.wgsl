fn luminance(color: vec3f) -> f32 {
  return dot(color, vec3f(0.2126, 0.7152, 0.0722));
}

fn srgbFromLinear(color: vec3f) -> vec3f {
  let clamped = saturate(color);
  let curve = 1.055 * pow(max(clamped, vec3f(0.0031308)), vec3f(1.0 / 2.4)) - 0.055;
  return select(curve, clamped * 12.92, clamped <= vec3f(0.0031308));
}

fn linearFromSrgb(color: vec3f) -> vec3f {
  let curve = pow((max(color, vec3f(0.04045)) + 0.055) / 1.055, vec3f(2.4));
  return select(curve, color / 12.92, color <= vec3f(0.04045));
}
