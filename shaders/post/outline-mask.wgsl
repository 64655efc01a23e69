// The instance's tint is its line's colour, and its glow the width, which is stored in 1/7 pixels.
@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) -> @location(0) vec4f {
#if ALPHA_MASK
  cutOut(fragment, isFrontFace);
#endif
  return vec4f(srgbFromLinear(fragment.tint.rgb), fragment.tint.w * 7.0 / 255.0);
}
