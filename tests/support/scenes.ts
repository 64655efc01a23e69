import { expect } from "bun:test";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import {
  Assets,
  Camera,
  Material,
  Mesh,
  MeshRenderer,
  Model,
  Renderer,
  SceneColor,
  Transform,
} from "minamo";
import { createTestGame } from "minamo/testing";

export const ROOT = join(import.meta.dir, "../..");
export const EXAMPLE_ASSETS = join(ROOT, "examples/public");

export const emptyGame = (options = {}) =>
  createTestGame(undefined, { quiet: true, capacity: 4096, assets: EXAMPLE_ASSETS, ...options });

/** Looks down −Z from z = 10 and sees y from −1 to 1, with no tone mapping. */
export function flatCamera(world, settings = {}) {
  return world.spawn(
    Camera({ projection: "orthographic", height: 2, toneMapping: "none", ...settings }),
    Transform({ position: [0, 0, 10] }),
  );
}

/** A square from −1 to 1 that faces +Z. */
export function quadMesh(extra = {}) {
  return new Mesh({
    positions: [-1, 1, 0, 1, 1, 0, -1, -1, 0, 1, -1, 0],
    normals: [0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1],
    uvs: [0, 0, 1, 0, 0, 1, 1, 1],
    indices: [0, 2, 1, 1, 2, 3],
    ...extra,
  });
}

export async function spawnFile(game, bytes, ...components) {
  game.world.resource(Assets).provide("test.glb", new Blob([await bytes]));
  const entity = game.world.spawn(Model({ src: "test.glb" }), ...components);
  await game.app.ready();
  return entity;
}

/** Linear light as a byte of sRGB, by the formula of the standard. */
export function srgb(value) {
  const clamped = Math.min(Math.max(value, 0), 1);
  return 255 * (clamped <= 0.0031308 ? 12.92 * clamped : 1.055 * clamped ** (1 / 2.4) - 0.055);
}

export function expectNear(actual, expected, tolerance) {
  const gaps = Array.from(expected, (value, index) => Math.abs(actual[index] - value));
  const detail = `got [${Array.from(actual)}], wanted [${Array.from(expected)}]`;
  expect(Math.max(...gaps), detail).toBeLessThanOrEqual(tolerance);
}

export function countPixels(frame, matches) {
  let count = 0;
  for (let at = 0; at < frame.data.length; at += 4)
    count += Number(matches(frame.data.subarray(at, at + 3)));
  return count;
}

export const isBright = (pixel) => Math.max(...pixel) > 8;

export function temporaryFolder() {
  const path = mkdtempSync(join(tmpdir(), "minamo test "));
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}

/** Draws the game as it stands, and returns a reader of its linear light at a pixel. */
export async function readLight(game, size) {
  await game.app.ready();
  game.app.update(0);
  const [buffer] = await game.world.resource(Renderer).readBack(size, SceneColor);
  const values = new Float16Array(buffer);
  expect(values.every(Number.isFinite)).toBe(true);
  return (x, y) => {
    const at = (Math.floor(y) * size.width + Math.floor(x)) * 4;
    return [...values.subarray(at, at + 3)];
  };
}

/** The mean position of the pixels that match. */
export function centroid(frame, matches) {
  const sum = [0, 0, 0];
  for (let y = 0; y < frame.height; y++) {
    for (let x = 0; x < frame.width; x++) {
      if (!matches(frame.pixel(x, y))) continue;
      sum[0] += x + 0.5;
      sum[1] += y + 0.5;
      sum[2]++;
    }
  }
  return [sum[0] / sum[2], sum[1] / sum[2]];
}

export function addMesh(world, mesh, material, transform = {}, ...others) {
  return world.spawn(
    MeshRenderer({ mesh, material: new Material(material) }),
    Transform(transform),
    ...others,
  );
}

export const passNames = (game) =>
  game.world.resource(Renderer).stats.passes.map(({ name }) => name);

export const range = (count) => Array.from({ length: count }, (_, index) => index);
