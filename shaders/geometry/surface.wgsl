// Half-float targets overflow just above this.
const BRIGHTEST = 30000.0;

// A point on a surface, in world space and linear colour.
struct Surface {
  position: vec3f,
  normal: vec3f,
  albedo: vec3f,
  alpha: f32,
  emission: vec3f,
  roughness: f32,
  metallic: f32,
  occlusion: f32,
  // False for a surface that only shows its emission.
  takesLight: bool,
}
