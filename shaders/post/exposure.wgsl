struct Grading {
  exposure: f32,
  whitePoint: f32,
}

var<uniform> grading: Grading;
#if AUTO_EXPOSURE
var<storage> measuredExposure: f32;
#endif

fn exposure() -> f32 {
#if AUTO_EXPOSURE
  return grading.exposure * measuredExposure;
#else
  return grading.exposure;
#endif
}
