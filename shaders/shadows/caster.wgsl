// Solid casters need no fragment stage at all.
#if ALPHA_MASK
@fragment
fn fragmentMain(fragment: Fragment) {
  if (baseColor(fragment).a < material.alphaCutoff) {
    discard;
  }
}
#endif
