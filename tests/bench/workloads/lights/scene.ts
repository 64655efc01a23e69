import { hsl, lookFrom, Mesh, planeMesh } from "minamo";
import { SCALE } from "../../scale.ts";

export const WIDTH = 640;
export const HEIGHT = 360;
export const CAMERA = {
  position: [0, 14, 40],
  target: [0, 0, 5],
  degrees: 60,
  near: 0.5,
  far: 150,
};
export const SURFACE = { color: [0.7, 0.7, 0.7], roughness: 0.5 };

const heightAt = (x, z) => 1.5 * Math.sin(x / 4) * Math.cos(z / 5);

export function terrain() {
  const { positions, indices } = planeMesh({ width: 80, depth: 80, segments: 128 });
  for (let at = 0; at < positions.length; at += 3) {
    positions[at + 1] = heightAt(positions[at], positions[at + 2]);
  }
  return new Mesh({ positions, indices, normals: "smooth" });
}

const ROWS = Math.round(32 * Math.sqrt(SCALE));

export const LIGHTS = Array.from({ length: ROWS * ROWS }, (_, index) => {
  const [x, z] = [index % ROWS, Math.floor(index / ROWS)].map(
    (cell) => ((cell + 0.5) / ROWS - 0.5) * 80,
  );
  const color = hsl(index * 0.618, 0.8, 0.6);
  return { position: [x, heightAt(x, z) + 1, z], color, intensity: 3 / SCALE, range: 3 };
});

const SHAPES = {
  PointLight: { range: 3 },
  SpotLight: { angle: 0.6, range: 5 },
  CapsuleLight: { length: 3, range: 2 },
  WedgeLight: { length: 3, angle: 0.5, range: 4 },
  BoxLight: { intensity: 0.5, size: [1.5, 1.5, 6], innerSize: [1, 1, 4] },
};

/** Each light faces its own way, falling by `drop` over a metre. */
function shaped(shapeOf, drop, values = {}) {
  return LIGHTS.map(({ position, color, intensity }, index) => {
    const { rotation } = lookFrom(
      [0, 0, 0],
      [Math.sin(index * 2.4), -drop, Math.cos(index * 2.4)],
    ).values;
    const shape = shapeOf(index);
    return {
      shape,
      position,
      rotation,
      scale: [1, 1, 1],
      values: { color, intensity, ...SHAPES[shape], ...values },
    };
  });
}

export const LIGHT_SETS = {
  points: shaped(() => "PointLight", 0),
  spots: shaped(() => "SpotLight", 0.12, { angle: 0.07, range: 20, intensity: 200 }),
  shapes: shaped((index) => Object.keys(SHAPES)[index % 5], 0.8),
};
