// Reads the G-buffer.

var albedos: texture_2d<f32>;
var normals: texture_2d<f32>;
var materials: texture_2d<f32>;
var depths: texture_depth_2d;

fn storedNormal(pixel: vec2f) -> vec3f {
  return unpackNormal(textureLoad(normals, vec2u(pixel), 0));
}

fn storedDistance(pixel: vec2f) -> f32 {
  return viewDistance(textureLoad(depths, vec2u(pixel), 0));
}

fn storedSurface(pixel: vec2f, position: vec3f, material: vec4f) -> Surface {
  let albedo = textureLoad(albedos, vec2u(pixel), 0);
  var surface = unpackMaterial(material);
  surface.position = position;
  surface.normal = storedNormal(pixel);
  surface.albedo = albedo.rgb;
  surface.occlusion = albedo.a;
  return surface;
}

fn surfaceAt(pixel: vec2f) -> Surface {
  let position = worldPosition(pixel, textureLoad(depths, vec2u(pixel), 0));
  return storedSurface(pixel, position, textureLoad(materials, vec2u(pixel), 0));
}
