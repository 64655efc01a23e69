import { expect, test } from "bun:test";
import { Random } from "minamo";
import { defaultBlocks } from "minamo/voxel";
import { chunkSettings } from "../../engine/voxel/blocks.ts";
import { buildChunk } from "../../engine/voxel/build-chunk.ts";
import { distanceTo, overlap, planChunks } from "../../engine/voxel/chunk-plan.ts";
import { addressOf, editsWithin } from "../../engine/voxel/edits.ts";
import { columnsOf } from "../../engine/voxel/generator.ts";
import hills from "../../engine/voxel/hills.generator.ts";
import { WorkerPool } from "../../engine/voxel/worker-pool.ts";
import { expectNear, range } from "../support/scenes.ts";
import flat from "./flat.generator.ts";

const settings = chunkSettings(1, defaultBlocks());

function build(generator, corner, edits = new Map()) {
  const job = { corner, step: 1, edits: editsWithin(edits, corner, 1, settings.names) };
  return buildChunk(columnsOf(generator, settings), settings, job);
}

function editsOf(list) {
  const edits = new Map();
  for (const [block, name] of list) {
    const [chunk, cell] = addressOf(block);
    edits.set(chunk, (edits.get(chunk) ?? new Map()).set(cell, name));
  }
  return edits;
}

/** The surface's triangles, each as three vertices in world space. */
function trianglesOf({ mesh, surfaceCount }, corner) {
  const vertexAt = (index) => ({
    position: corner.map((part, axis) => part + mesh.positions[index * 3 + axis]),
    normal: [...mesh.normals.subarray(index * 3, index * 3 + 3)],
    color: [...mesh.colors.subarray(index * 4, index * 4 + 4)],
  });
  return range(surfaceCount / 3).map((at) =>
    [...mesh.indices.subarray(at * 3, at * 3 + 3)].map(vertexAt),
  );
}

test("a chunk is the same in any order, and from a worker", async () => {
  const jobs = range(6).map((index) => ({ corner: [160 + index * 32, 0, 96], step: 1, edits: [] }));
  const columns = columnsOf(hills, settings);
  const forwards = jobs.map((job) => buildChunk(columns, settings, job));
  const pool = new WorkerPool(hills.url, settings, 1);
  const backwards = [];
  for (const job of jobs.toReversed()) backwards.unshift(await pool.build(job));
  pool.dispose();
  expect(forwards[0].surfaceCount).toBeGreaterThan(1000);
  expect(backwards).toEqual(forwards);
  const other = chunkSettings(2, defaultBlocks());
  expect(buildChunk(columnsOf(hills, other), other, jobs[0])).not.toEqual(forwards[0]);
});

test.each([
  ["as generated", [192, 32, 96], []],
  ["100 km out", [100_000, 0, -100_000], []],
  ["after digging and building", [192, 32, 96], ["air", "stone", "sand"]],
  ["with cubes", [192, 32, 96], ["air", "stone", "brick"]],
])(
  "%s, eight chunks make one surface with no crack, and agree at their borders",
  (_, centre, types) => {
    const random = new Random(3);
    const edits = editsOf(
      range(types.length * 60).map(() => [
        centre.map((part) => part + random.integer(-3, 2)),
        random.pick(types),
      ]),
    );
    const corners = range(8).map((bits) =>
      centre.map((part, axis) => part - 32 * ((bits >> axis) & 1)),
    );
    const chunks = corners.map((corner) => trianglesOf(build(hills, corner, edits), corner));

    // In a closed surface, each edge is run along as often one way as the other.
    const balance = new Map();
    const isInside = (position) =>
      position.every((part, axis) => Math.abs(part - centre[axis]) < 31);
    for (const triangle of chunks.flat()) {
      for (const side of range(3)) {
        const [from, to] = [triangle[side].position, triangle[(side + 1) % 3].position];
        const key = [String(from), String(to)].sort().join(" ");
        if (isInside(from))
          balance.set(
            key,
            (balance.get(key) ?? 0) + (isInside(to) ? (String(from) < String(to) ? 1 : -1) : 0),
          );
      }
    }
    expect(balance.size).toBeGreaterThan(2000);
    expect([...balance].filter(([, count]) => count !== 0)).toEqual([]);

    // A cube's faces have normals of their own.
    const cubeReds = ["brick", "lamp"].map(
      (name) => settings.looks[settings.names.indexOf(name) * 8],
    );
    const seen = new Map();
    let shared = 0;
    for (const [chunk, triangles] of chunks.entries()) {
      for (const vertex of triangles.flat().filter(({ color }) => !cubeReds.includes(color[0]))) {
        const other = seen.get(String(vertex.position));
        if (!other) seen.set(String(vertex.position), { chunk, vertex });
        if (!other || other.chunk === chunk) continue;
        expect(vertex).toEqual(other.vertex);
        shared++;
      }
    }
    expect(shared).toBeGreaterThan(100);
  },
);

test("level ground stays level, a staircase becomes a slope of 45°, and a cube stays a cube", () => {
  const vertices = trianglesOf(build(flat, [32, 0, 0]), [32, 0, 0]).flat();
  const onStairs = vertices.filter(({ position: [x] }) => x > 44 && x < 56);
  for (const { position, normal } of onStairs) {
    expect(position[1]).toBe(position[0] - 40.5);
    expectNear(normal, [-Math.SQRT1_2, Math.SQRT1_2, 0], 1e-6);
  }
  expect(onStairs.length).toBeGreaterThan(100);
  const floor = trianglesOf(build(flat, [0, -32, 0]), [0, -32, 0]).flat();
  expect(new Set(floor.map(({ position, normal }) => `${position[1]} ${normal}`))).toEqual(
    new Set(["0 0,1,0"]),
  );

  const cube = trianglesOf(build(flat, [0, 0, 0], editsOf([[[5, 0, 5], "brick"]])), [0, 0, 0]);
  expect(cube.length).toBe(10);
  expect(
    cube.flat().every(({ position, normal }) => [...position, ...normal].every(Number.isInteger)),
  ).toBe(true);
});

test("a plan covers what is in reach once, and is coarser far away", () => {
  const viewer = [70, 12, -9];
  const plan = planChunks(viewer, 500);
  expect(plan.filter((a) => plan.some((b) => a !== b && overlap(a, b)))).toEqual([]);
  const random = new Random();
  for (const _ of range(200)) {
    const point = viewer.map((part) => part + random.range(-280, 280));
    expect(plan.filter((place) => distanceTo(place, point) === 0).length).toBe(1);
  }
  expect([plan[0].step, plan.at(-1).step]).toEqual([1, 16]);
});
