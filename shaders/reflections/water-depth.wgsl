var depths: texture_depth_2d;

// The depth of the water that can be seen, for finding its lights.
@fragment
fn fragmentMain(fragment: SurfaceFragment) -> @builtin(frag_depth) f32 {
  let point = surfacePoint(fragment);
  if (fragment.pixel.z < textureLoad(depths, vec2u(fragment.pixel.xy), 0) || isClippedAway(point.position)) {
    discard;
  }
  let clip = clipPosition(point.position - eyePosition());
  return clip.z / clip.w;
}
