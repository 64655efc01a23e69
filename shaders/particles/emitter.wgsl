struct Particle {
  // In the world; or from the emitter, if it follows that.
  position: vec3f,
  age: f32,
  velocity: vec3f,
  // Seconds. 0 for a place that has never been used.
  life: f32,
}
