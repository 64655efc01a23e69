#if ENVIRONMENT
struct Environment {
  // The cosine and sine of its rotation about Y.
  turn: vec2f,
  intensity: f32,
  blur: f32,
}

var<uniform> environment: Environment;
var specularCube: texture_cube<f32>;
var diffuseCube: texture_cube<f32>;
var environmentSampler: sampler;

fn environmentDirection(direction: vec3f) -> vec3f {
  let turn = environment.turn;
  let x = direction.x * turn.x - direction.z * turn.y;
  return vec3f(x, direction.y, direction.x * turn.y + direction.z * turn.x);
}

fn environmentDiffuse(normal: vec3f) -> vec3f {
  let texel = textureSampleLevel(diffuseCube, environmentSampler, environmentDirection(normal), 0.0);
  return texel.rgb * environment.intensity;
}

fn environmentSpecular(direction: vec3f, roughness: f32) -> vec3f {
  let level = sqrt(roughness) * f32(textureNumLevels(specularCube) - 1u);
  let texel = textureSampleLevel(specularCube, environmentSampler, environmentDirection(direction), level);
  return texel.rgb * environment.intensity;
}
#endif
