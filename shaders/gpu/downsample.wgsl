var larger: texture_2d<f32>;
var bilinear: sampler;

fn tap(uv: vec2f) -> vec4f {
  let texel = textureSampleLevel(larger, bilinear, uv, 0.0);
#if LEAST_ALPHA
  return texel * step(LEAST_ALPHA, texel.a);
#else
  return texel;
#endif
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
#if PREMULTIPLIES
  let texel = textureLoad(larger, vec2u(point.uv * vec2f(textureDimensions(larger))), 0);
  return vec4f(texel.rgb * texel.a, texel.a);
#else
  // Four taps rather than one, so that a level of odd size loses no row or column.
  let reach = vec2f(dpdx(point.uv.x), dpdy(point.uv.y)) * 0.25;
  let across = vec2f(reach.x, -reach.y);
  let sum = tap(point.uv - reach) + tap(point.uv + reach) + tap(point.uv - across) + tap(point.uv + across);
#if IS_PREMULTIPLIED
  // Colour follows alpha as it is rounded to a byte, or the two would drift apart where it is small.
  return sum / max(sum.a, 1e-6) * round(sum.a * 63.75) / 255.0;
#else
  return sum * 0.25;
#endif
#endif
}
