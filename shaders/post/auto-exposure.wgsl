// Moves the exposure towards the one that brings the picture's geometric mean to a set luminance.

struct Settings {
  luminance: f32,
  least: f32,
  most: f32,
  // The part of the way to go in this frame.
  catchUp: f32,
}

var scene: texture_2d<f32>;
var<uniform> settings: Settings;
// As a power of two, so that brightening and darkening take equally long.
var<storage, read_write> adapted: f32;
var<storage, read_write> measured: f32;

const GRID = 64u;
// Anything darker counts as this, so that a black background cannot outweigh the rest.
const DARKEST = 0.001;

var<workgroup> rowSums: array<f32, GRID>;

@compute @workgroup_size(GRID)
fn computeMain(@builtin(local_invocation_index) row: u32) {
  let size = vec2f(textureDimensions(scene));
  var sum = 0.0;
  for (var column = 0u; column < GRID; column++) {
    let pixel = vec2u((vec2f(f32(column), f32(row)) + 0.5) / f32(GRID) * size);
    sum += log2(clamp(luminance(textureLoad(scene, pixel, 0).rgb), DARKEST, 65000.0));
  }
  rowSums[row] = sum;
  workgroupBarrier();

  if (row == 0u) {
    var total = 0.0;
    for (var other = 0u; other < GRID; other++) {
      total += rowSums[other];
    }
    let wanted = clamp(settings.luminance / exp2(total / f32(GRID * GRID)), settings.least, settings.most);
    adapted = mix(adapted, log2(wanted), settings.catchUp);
    measured = exp2(adapted);
  }
}
