// Each particle is a square that faces the eye. Colour is premultiplied.

const KEYS = 8;

struct Look {
  // Of what the particles' positions are measured from.
  origin: vec3f,
  glow: f32,
  // How many keys the colour, the size and the opacity have.
  keyCounts: vec3f,
  // 1 hides what is behind, and 0 only adds.
  cover: f32,
  softness: f32,
  stretch: f32,
  spin: f32,
  variation: f32,
  colors: array<vec4f, KEYS>,
  // The size in x, and the opacity in y.
  shapes: array<vec4f, KEYS>,
}

var<uniform> look: Look;
var<storage> particles: array<Particle>;
var depths: texture_depth_2d;
#if TEXTURED
var sprite: texture_2d<f32>;
var spriteSampler: sampler;
#endif

struct Corner {
  @builtin(position) pixel: vec4f,
  @location(0) fromEye: vec3f,
  // From −1 to 1.
  @location(1) place: vec2f,
  @location(2) color: vec4f,
}

// The keys to either side of a share of the life, and how far it is from the first.
fn keysAt(share: f32, count: f32) -> vec3f {
  let along = share * (count - 1.0);
  return vec3f(floor(along), min(floor(along) + 1.0, count - 1.0), fract(along));
}

fn shapeAt(keys: vec3f) -> vec4f {
  return mix(look.shapes[u32(keys.x)], look.shapes[u32(keys.y)], keys.z);
}

@vertex
fn vertexMain(@builtin(vertex_index) index: u32) -> Corner {
  let particle = particles[index / 6u];
  var out: Corner;
  if (particle.age >= particle.life) {
    return out;
  }
  let share = particle.age / particle.life;
  let random = randomOf(vec3u(bitcast<u32>(particle.life), index / 6u, 3u));
  let radius = 0.5 * shapeAt(keysAt(share, look.keyCounts.y)).x * (1.0 - look.variation * random.x);
  let keys = keysAt(share, look.keyCounts.x);
  let color = mix(look.colors[u32(keys.x)], look.colors[u32(keys.y)], keys.z).rgb;
  let centre = particle.position + (look.origin - eyePosition());

  // One that is smaller than a pixel is drawn wider and fainter, so that it does not flicker.
  let distance = -dot(centre, view.worldFromView[2].xyz);
  let shown = max(radius, 0.9 * pixelSizeAt(max(distance, 0.0)));
  let trail = (view.viewFromWorld * vec4f(particle.velocity * look.stretch, 0.0)).xy * 0.5;
  let angle = select(0.0, random.y * 6.283 + (random.z * 2.0 - 1.0) * look.spin * particle.age, look.spin > 0.0);
  let up = select(vec2f(sin(angle), cos(angle)), normalize(trail), length(trail) > 1e-6);
  // The bits list the corners of two triangles.
  out.place = vec2f((vec2u(0x32u, 0x2cu) >> vec2u(index % 6u)) & vec2u(1u)) * 2.0 - 1.0;
  let offset = vec2f(up.y, -up.x) * out.place.x * shown + up * out.place.y * (shown + length(trail));
  out.fromEye = centre + (view.worldFromView * vec4f(offset, 0.0, 0.0)).xyz;
  out.pixel = clipPosition(out.fromEye);
  let thinning = radius / max(shown, 1e-9);
  out.color = vec4f(color, shapeAt(keysAt(share, look.keyCounts.z)).y * thinning * thinning);
  return out;
}

#if LIT
// As a puff that light goes through: half as bright from the side as from the front or behind.
fn litColor(corner: Corner, position: vec3f, albedo: vec3f) -> vec3f {
  var surface: Surface;
  surface.position = position;
  surface.normal = normalize((view.worldFromView * vec4f(corner.place, 0.6, 0.0)).xyz);
  surface.albedo = saturate(albedo) * 0.75;
  surface.translucency = 1.0;
  surface.roughness = 1.0;
  surface.occlusion = 1.0;
  return reflectedLight(surface, corner.pixel.xy);
}
#endif

@fragment
fn fragmentMain(corner: Corner) -> @location(0) vec4f {
  var color = corner.color;
#if TEXTURED
  // The sprite is stored premultiplied.
  let texel = textureSample(sprite, spriteSampler, corner.place * vec2f(0.5, -0.5) + 0.5);
  color *= vec4f(texel.rgb / max(texel.a, 1e-6), texel.a);
#else
  let inside = saturate(1.0 - dot(corner.place, corner.place));
  color.a *= inside * inside;
#endif
  let position = corner.fromEye + eyePosition();
  let distance = viewDistance(corner.pixel.z);
  let gap = viewDistance(textureLoad(depths, vec2u(corner.pixel.xy), 0)) - distance;
  color.a *= saturate(min(gap, distance - view.near) / max(look.softness, 1e-6));
  if (color.a <= 0.0 || heightAbove(view.clipPlane, position) < 0.0) {
    discard;
  }
#if LIT
  let light = litColor(corner, position, color.rgb);
#else
  let light = color.rgb;
#endif
  let fog = fogBefore(position);
  let fogged = min(light * look.glow * fog.a, vec3f(BRIGHTEST)) + fog.rgb * look.cover;
  return vec4f(fogged, look.cover) * saturate(color.a);
}
