var albedos: texture_2d<f32>;
var normals: texture_2d<f32>;
var materials: texture_2d<f32>;
var depths: texture_depth_2d;

// Added to the emission and background that the G-buffer pass left in the target.
@fragment
fn fragmentMain(point: ScreenPoint) -> @location(0) vec4f {
  let pixel = vec2u(point.position.xy);
  let material = textureLoad(materials, pixel, 0);
  if (material.b < 0.5) {
    return vec4f(0.0);
  }
  let albedo = textureLoad(albedos, pixel, 0);
  var surface: Surface;
  surface.position = worldPosition(point.position.xy, textureLoad(depths, pixel, 0));
  surface.normal = unpackNormal(textureLoad(normals, pixel, 0));
  surface.albedo = albedo.rgb;
  surface.occlusion = albedo.a;
  surface.roughness = material.r;
  surface.metallic = material.g;
  return vec4f(reflectedLight(surface, point.position.xy), 0.0);
}
