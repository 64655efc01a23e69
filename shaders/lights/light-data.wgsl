// In world space. A shape reads only the members that it needs.
struct Light {
  position: vec3f,
  // For a box, half its diagonal.
  range: f32,
  // Colour times intensity.
  color: vec3f,
  // Which shadow it has, counting from 1; 0 for none.
  shadow: f32,
  direction: vec3f,
  // Of the cone's outer angle; −2 without a cone.
  coneCosine: f32,
  // Along the segment, at right angles to `direction`.
  axis: vec3f,
  halfLength: f32,
  // A box's, along `axis`, across, and along `direction`.
  halfSize: vec3f,
  // How fast the light rises inside the edge of its cone, and of its box.
  coneSharpness: f32,
  fadeRate: vec3f,
}

// Lights are sorted by shape; these are the indices at which each shape ends.
struct LightSummary {
  pointsEnd: u32,
  spotsEnd: u32,
  wedgesEnd: u32,
  capsulesEnd: u32,
  localCount: u32,
  count: u32,
  ambientAbove: vec3f,
  ambientBelow: vec3f,
}

var<storage> lights: array<Light>;
var<uniform> lightSummary: LightSummary;

fn isBox(index: u32) -> bool {
  return index >= lightSummary.capsulesEnd;
}

fn hasCone(index: u32) -> bool {
  return index >= lightSummary.pointsEnd && index < lightSummary.wedgesEnd;
}

fn hasSegment(index: u32) -> bool {
  return index >= lightSummary.spotsEnd && index < lightSummary.capsulesEnd;
}

// The light's own axes as columns: along its segment, across, and the way that it shines.
fn lightAxes(index: u32) -> mat3x3f {
  let axis = lights[index].axis;
  let direction = lights[index].direction;
  return mat3x3f(axis, cross(direction, axis), direction);
}
