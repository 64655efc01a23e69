// bun tests/bench/content.ts: voxel chunks, a long walk, and the texture tools, under Bun.

import { join } from "node:path";
import { Random, Transform, translate } from "minamo";
import { writeImage } from "minamo/tools";
import { defaultBlocks, Voxels, VoxelViewer, voxelPlugin } from "minamo/voxel";
import { chunkSettings } from "../../engine/voxel/blocks.ts";
import { buildChunk } from "../../engine/voxel/build-chunk.ts";
import { columnsOf } from "../../engine/voxel/generator.ts";
import hills from "../../engine/voxel/hills.generator.ts";
import { emptyGame, ROOT, range, temporaryFolder } from "../support/scenes.ts";
import { FRAME } from "./frame.ts";

function timeChunks() {
  const settings = chunkSettings(1, defaultBlocks());
  const columns = columnsOf(hills, settings);
  const times = range(400).flatMap((index) => {
    const start = performance.now();
    const { surfaceCount } = buildChunk(columns, settings, {
      corner: [(index % 20) * 32, 0, Math.floor(index / 20) * 32],
      step: 1,
      edits: [],
    });
    return surfaceCount > 3000 ? [performance.now() - start] : [];
  });
  console.log(
    `a surface chunk: median ${times.sort((a, b) => a - b)[times.length >> 1].toFixed(1)} ms of ${times.length}`,
  );
}

async function walk() {
  using game = await emptyGame({ capacity: 16_384 });
  await game.app.use(voxelPlugin());
  const viewer = game.world.spawn(VoxelViewer(), Transform({ position: [0, 20, 0] }));
  for (let metres = 10; metres <= 10_000; metres += 10) {
    translate(game.world, viewer, 10, 0, 0);
    game.app.update(FRAME);
    await game.app.ready();
    if (metres % 1000 !== 0) continue;
    Bun.gc(true);
    const { chunks, bytes } = game.world.resource(Voxels).stats;
    const { heapUsed, rss } = process.memoryUsage();
    const [meshes, heap, whole] = [bytes, heapUsed, rss].map((count) => (count / 1e6).toFixed(0));
    console.log(
      `${metres / 1000} km: ${chunks} chunks of ${meshes} MB, heap ${heap} MB, process ${whole} MB`,
    );
  }
}

async function timeTextures() {
  using folder = temporaryFolder();
  const [side, random] = [4096, new Random()];
  const data = new Uint8Array(side * side * 3).map(
    (_, at) => 90 + ((at / 3) % side) / 64 + 30 * Math.sin(at / 50) + 16 * random.next(),
  );
  await writeImage(join(folder.path, "a.png"), { width: side, height: side, channels: 3, data });
  for (const job of [
    "flatten --degree 4",
    "flatten --blur 64",
    "match --template a.png",
    "derive",
  ]) {
    const start = performance.now();
    const command = [
      process.execPath,
      join(ROOT, "engine/tools/cli/main.ts"),
      "texture",
      ...job.split(" "),
      "a.png",
      "--out",
      "b.png",
    ];
    const child = Bun.spawn(command, { cwd: folder.path });
    if (await child.exited) throw new Error(`${job} failed`);
    console.log(
      `${job}: ${((performance.now() - start) / 1000).toFixed(1)} s, ${(child.resourceUsage().maxRSS / 1e6).toFixed(0)} MB`,
    );
  }
}

await timeTextures();
timeChunks();
await walk();
