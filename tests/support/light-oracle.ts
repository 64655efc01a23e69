// What each light shape means, in plain double-precision geometry that shares nothing with the engine.
import {
  BoxLight,
  CapsuleLight,
  DirectionalLight,
  PointLight,
  SpotLight,
  Transform,
  WedgeLight,
} from "minamo";
import { MathUtils, Quaternion, Vector3 } from "three";

const LOCAL_SHAPES = { PointLight, SpotLight, CapsuleLight, WedgeLight, BoxLight };
export const SHAPE_NAMES = Object.keys(LOCAL_SHAPES);
export const SHAPES = { ...LOCAL_SHAPES, DirectionalLight };

export function spawnLight(world, light) {
  const { position, rotation, scale } = light;
  return world.spawn(Transform({ position, rotation, scale }), SHAPES[light.shape](light.values));
}

export function randomLight(random, shape, spread) {
  const numbers = (count, low, high) =>
    Array.from({ length: count }, () => random.range(low, high));
  const glow = { color: numbers(3, 0.2, 1), intensity: random.range(0.3, 1.5) };
  const isThin = random.next() < 0.3;
  const range = random.range(1, 5);
  const cone = {
    angle: isThin ? random.range(0.03, 0.15) : random.range(0.2, 1.57),
    softness: random.next(),
  };
  const length = random.range(0.5, 9);
  const size = isThin ? [0.4, 12, 0.6] : numbers(3, 1, 6);
  const values = {
    PointLight: { ...glow, range },
    SpotLight: { ...glow, ...cone, range: isThin ? range * 5 : range },
    CapsuleLight: { ...glow, range: range / 2, length },
    WedgeLight: { ...glow, ...cone, range, length },
    BoxLight: {
      ...glow,
      intensity: 0.2,
      size,
      innerSize: size.map((side) => side * random.next()),
    },
  }[shape];
  return {
    shape,
    values,
    position: [random.range(-spread, spread), random.range(-1, 4), random.range(-spread, spread)],
    rotation: new Quaternion(...numbers(4, -1, 1)).normalize().toArray(),
    scale: numbers(3, 0.7, 1.4).map((value) => value * random.pick([1, 1, -1])),
  };
}

/** For a world-space point: the offset from the light's nearest emitting point, in the light's axes. */
export function localOffsetFor({ position, rotation = [0, 0, 0, 1], scale = [1, 1, 1], values }) {
  const inverse = new Quaternion(...rotation).invert();
  const [centre, signs] = [new Vector3(...position), new Vector3(...scale.map(Math.sign))];
  const half = ((values.length ?? 0) * Math.abs(scale[0])) / 2;
  const local = new Vector3();
  return (point) => {
    local.subVectors(point, centre).applyQuaternion(inverse).multiply(signs);
    return local.setX(local.x - MathUtils.clamp(local.x, -half, half));
  };
}

/** For a world-space point: roughly the metres by which it is inside the light; negative outside. */
export function depthInsideFor(light) {
  const offsetOf = localOffsetFor(light);
  const { size, range, angle } = light.values;
  const half = size?.map((side, axis) => (side * Math.abs(light.scale[axis])) / 2);
  return (point) => {
    const local = offsetOf(point);
    if (half)
      return Math.min(
        half[0] - Math.abs(local.x),
        half[1] - Math.abs(local.y),
        half[2] - Math.abs(local.z),
      );
    const distance = local.length();
    if (angle === undefined || distance > range) return range - distance;
    return Math.min(range - distance, (angle - Math.acos(-local.z / distance)) * distance);
  };
}
