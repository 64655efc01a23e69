// bun tests/bench/retarget.ts: frames retargeted a second, and memory, as the clip grows.
import { retargetClip } from "minamo";
import { humanoid, march } from "../support/humanoids.ts";

const source = humanoid({ naming: "mixamo", spine: 3 });
const { skeleton } = humanoid({ spine: 5, droop: 0.8, roll: 1, twist: true });

for (const seconds of [100, 400, 1600]) {
  const motion = { skeleton: source.skeleton, clip: march(source, seconds) };
  const runs = [0, 1, 2].map(() => {
    Bun.gc(true);
    const before = process.memoryUsage().heapUsed;
    const start = performance.now();
    const { frames } = retargetClip(motion, skeleton).report;
    const rate = (frames / (performance.now() - start)) * 1000;

    // A second pass, as collecting garbage would spoil the timing.
    let held = 0;
    const onProgress = (share) => {
      if (share < 1) return;
      Bun.gc(true);
      held = process.memoryUsage().heapUsed - before;
    };
    retargetClip(motion, skeleton, { onProgress });
    return { frames, rate, held };
  });
  const { frames, rate, held } = runs.sort((a, b) => a.rate - b.rate)[1];
  console.log(
    `${frames} frames: ${Math.round(rate)} a second, holding ${Math.round(held / frames)} bytes each`,
  );
}
