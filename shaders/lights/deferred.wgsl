var albedos: texture_2d<f32>;
var normals: texture_2d<f32>;
var materials: texture_2d<f32>;
var depths: texture_depth_2d;

fn litSurface(point: vec2f, position: vec3f, material: vec4f) -> vec3f {
  let pixel = vec2u(point);
  let albedo = textureLoad(albedos, pixel, 0);
  var surface: Surface;
  surface.position = position;
  surface.normal = unpackNormal(textureLoad(normals, pixel, 0));
  surface.albedo = albedo.rgb;
  surface.occlusion = albedo.a;
  surface.roughness = material.r;
  surface.metallic = material.g;
  return reflectedLight(surface, point) * material.a;
}

// The target holds the surfaces' emission. It is multiplied by alpha, and the rest is added.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2u(point.position.xy);
  let material = textureLoad(materials, pixel, 0);
  let position = worldPosition(point.position.xy, textureLoad(depths, pixel, 0));
  var light = vec3f(0.0);
  if (material.b > 0.5) {
    light = litSurface(point.position.xy, position, material);
  }
  let fog = fogBefore(position);
  return vec4f(light * fog.a + fog.rgb, fog.a);
}
