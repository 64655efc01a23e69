import { hsl, Mesh, planeMesh } from "minamo";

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

export const LIGHTS = Array.from({ length: 1024 }, (_, index) => {
  const x = ((index % 32) - 15.5) * 2.5;
  const z = (Math.floor(index / 32) - 15.5) * 2.5;
  const color = hsl(index * 0.618, 0.8, 0.6);
  return { position: [x, heightAt(x, z) + 1, z], color, intensity: 3, range: 3 };
});
