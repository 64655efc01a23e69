// Solid casters need no fragment stage at all.
#if ALPHA_MASK
@fragment
fn fragmentMain(fragment: Fragment, @builtin(front_facing) isFrontFace: bool) {
  cutOut(fragment, isFrontFace);
}
#endif
