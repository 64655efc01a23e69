var scene: texture_2d<f32>;

// The extended Reinhard curve, as a factor to scale by.
fn reinhardScale(level: vec3f) -> vec3f {
  return (1.0 + level / (grading.whitePoint * grading.whitePoint)) / (1.0 + level);
}

// Colours stay as authored until they near white. This is the shoulder of Khronos PBR Neutral
// without its toe, which crushes night scenes and shifts dark backgrounds.
fn neutral(color: vec3f) -> vec3f {
  const COMPRESSION_START = 0.76;
  const DESATURATION = 0.15;
  let peak = max(color.r, max(color.g, color.b));
  if (peak < COMPRESSION_START) {
    return color;
  }
  let room = 1.0 - COMPRESSION_START;
  let newPeak = 1.0 - room * room / (peak + room - COMPRESSION_START);
  let whiteness = 1.0 - 1.0 / (DESATURATION * (peak - newPeak) + 1.0);
  return mix(color * (newPeak / peak), vec3f(newPeak), whiteness);
}

// Sobotka's AgX, with Wrensch's polynomial for its curve: bright colours fade to white, as on film.
fn filmic(color: vec3f) -> vec3f {
  const INSET = mat3x3f(
    0.84247906, 0.04232824, 0.04237565,
    0.07843360, 0.87846864, 0.07843360,
    0.07922375, 0.07916613, 0.87914297,
  );
  const OUTSET = mat3x3f(
    1.19687901, -0.05289685, -0.05297164,
    -0.09802088, 1.15190313, -0.09804345,
    -0.09902974, -0.09896118, 1.15107367,
  );
  const DARKEST_STOP = -12.47393;
  const BRIGHTEST_STOP = 4.026069;
  let stops = log2(max(INSET * color, vec3f(1e-10)));
  let x = saturate((stops - DARKEST_STOP) / (BRIGHTEST_STOP - DARKEST_STOP));
  let upperTerms = ((15.5 * x - 40.14) * x + 31.96) * x - 6.868;
  let curve = ((upperTerms * x + 0.4298) * x + 0.1191) * x - 0.00232;
  return pow(max(OUTSET * curve, vec3f(1e-10)), vec3f(2.2));
}

@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let light = textureLoad(scene, vec2u(point.position.xy), 0).rgb;
  var color = clamp(light * exposure(), vec3f(0.0), vec3f(1e6));
#if NEUTRAL
  color = neutral(color);
#endif
#if FILMIC
  color = filmic(color);
#endif
#if REINHARD
  color *= reinhardScale(vec3f(luminance(color)));
#endif
#if REINHARD_CHANNEL
  color *= reinhardScale(color);
#endif
  return vec4f(srgbFromLinear(color), 1.0);
}
