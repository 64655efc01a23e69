import { GBuffer, Renderer, vec3 } from "minamo";

/** Kaplinski's packing, undone from its description. */
function unpack([highX, lowX, highY, lowY]) {
  const [x, y] = [highX * 256 + lowX, highY * 256 + lowY].map((steps) => steps / 32_767 - 1);
  const isLower = Math.abs(x) + Math.abs(y) > 1;
  const [u, v] = isLower
    ? [(1 - Math.abs(y)) * Math.sign(x), (1 - Math.abs(x)) * Math.sign(y)]
    : [x, y];
  const stretch = (Math.abs(u) + Math.abs(v)) / Math.hypot(u, v) || 1;
  const scale = 2 / (1 + (u * u + v * v) * stretch ** 2);
  return [u * stretch * scale, v * stretch * scale, isLower ? 1 - scale : scale - 1];
}

/** Draws the game, and returns a reader of its normal at a pixel. */
export async function readNormals(game, size) {
  await game.app.ready();
  game.app.update(0);
  const [buffer] = await game.world.resource(Renderer).readBack(size, GBuffer.normal);
  return (x, y) =>
    unpack(new Uint8Array(buffer, (Math.floor(y) * size.width + Math.floor(x)) * 4, 4));
}

export const degreesBetween = (a, b) => (vec3.angle(a, b) * 180) / Math.PI;
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
