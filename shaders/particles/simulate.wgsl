// A thread for each place in an emitter's ring. Motion is solved exactly, so a long frame is no
// different from many short ones.

struct Emitter {
  // By how much the world's origin has moved everything, and the seconds, since the last run.
  shift: vec3f,
  seconds: f32,
  halfSize: vec3f,
  spread: f32,
  acceleration: vec3f,
  turbulence: f32,
  wind: vec3f,
  time: f32,
  speeds: vec2f,
  lives: vec2f,
  drag: f32,
  // How many are new, and where the first goes.
  births: u32,
  head: u32,
  capacity: u32,
  seed: u32,
  shape: u32,
}

// Particles that are born together, or evenly spaced.
struct Brood {
  // The emitter's rotation and scale.
  axes: mat3x3f,
  origin: vec3f,
  // Of the first.
  age: f32,
  // For each second of age, how far from `origin` one was born: a moving emitter leaves an even trail.
  drift: vec3f,
  // By how much each next one is younger.
  spacing: f32,
  count: u32,
  firstSerial: u32,
}

var<uniform> emitter: Emitter;
var<storage> broods: array<Brood>;
var<storage, read_write> particles: array<Particle>;

const TURN = 6.2831853;
const SPHERE = 1u;
const BOX = 2u;
const DISC = 3u;
const LONGEST_STEP = 0.05;
const MOST_STEPS = 48.0;

// Evenly over the cap of directions within `spread` of +Y.
fn directionFrom(random: vec2f, spread: f32) -> vec3f {
  let up = mix(1.0, cos(spread), random.x);
  let outward = sqrt(max(1.0 - up * up, 0.0));
  return vec3f(outward * cos(random.y * TURN), up, outward * sin(random.y * TURN));
}

fn placeInShape(random: vec3f) -> vec3f {
  switch (emitter.shape) {
    case SPHERE: {
      return directionFrom(random.xy, TURN / 2.0) * pow(random.z + 1e-9, 1.0 / 3.0);
    }
    case BOX: {
      return random * 2.0 - 1.0;
    }
    case DISC: {
      return vec3f(cos(random.x * TURN), 0.0, sin(random.x * TURN)) * sqrt(random.y);
    }
    default: {
      return vec3f(0.0);
    }
  }
}

fn born(brood: Brood, serial: u32, age: f32) -> Particle {
  let traits = randomOf(vec3u(serial, emitter.seed, 0u));
  let heading = directionFrom(randomOf(vec3u(serial, emitter.seed, 1u)).xy, emitter.spread);
  let place = placeInShape(randomOf(vec3u(serial, emitter.seed, 2u))) * emitter.halfSize;
  let origin = brood.origin + brood.drift * min(age, emitter.seconds);
  let direction = brood.axes * heading;
  let speed = mix(emitter.speeds.x, emitter.speeds.y, traits.x) / max(length(direction), 1e-9);
  return Particle(origin + brood.axes * place, 0.0, direction * speed, mix(emitter.lives.x, emitter.lives.y, traits.y));
}

// Under constant acceleration, and drag towards the wind's velocity.
fn moved(start: Particle, acceleration: vec3f, seconds: f32) -> Particle {
  let slowing = emitter.drag * seconds;
  let isSlight = slowing < 0.02;
  let safe = max(slowing, 0.02);
  let kept = select((1.0 - exp(-safe)) / safe, 1.0 - slowing / 2.0 + slowing * slowing / 6.0, isSlight);
  let gained = select((1.0 - kept) / safe, 0.5 - slowing / 6.0, isSlight);
  let push = acceleration + emitter.wind * emitter.drag;
  let position = start.position + (start.velocity * kept + push * (gained * seconds)) * seconds;
  let velocity = start.velocity * exp(-slowing) + push * (kept * seconds);
  return Particle(position, start.age + seconds, velocity, start.life);
}

fn aged(start: Particle, seconds: f32) -> Particle {
  if (emitter.turbulence == 0.0 || start.age + seconds >= start.life) {
    return moved(start, emitter.acceleration, seconds);
  }
  let steps = clamp(ceil(seconds / LONGEST_STEP), 1.0, MOST_STEPS);
  var particle = start;
  for (var left = steps; left > 0.0; left -= 1.0) {
    let time = emitter.time - seconds * left / steps;
    let gradient = noiseWithGradient(particle.position * 0.8 + vec3f(0.0, time * -0.4, 0.0)).yzw;
    // Across the gradient, so that it stirs rather than gathers.
    let swirl = gradient.yzx - gradient.zxy;
    particle = moved(particle, emitter.acceleration + swirl * emitter.turbulence, seconds / steps);
  }
  return particle;
}

@compute @workgroup_size(64)
fn computeMain(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= emitter.capacity) {
    return;
  }
  var particle = particles[id.x];
  particle.position += emitter.shift;
  var seconds = emitter.seconds;
  var order = (id.x + emitter.capacity - emitter.head) % emitter.capacity;
  let isNew = order < emitter.births;
  for (var index = 0u; isNew && index < arrayLength(&broods); index++) {
    let brood = broods[index];
    if (order < brood.count) {
      seconds = max(brood.age - f32(order) * brood.spacing, 0.0);
      particle = born(brood, brood.firstSerial + order, seconds);
      break;
    }
    order -= brood.count;
  }
  if (particle.age < particle.life) {
    particles[id.x] = aged(particle, seconds);
  }
}
