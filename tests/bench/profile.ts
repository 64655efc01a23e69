// Where a page's frames spend their time, by V8's sampling profiler.

const SAMPLE_MICROSECONDS = 100;
const OUTSIDE_FRAMES = ["(idle)", "(program)", "(root)"];

/** `[function, milliseconds a frame]` in the function's own code, the costliest first. */
export async function profileFrames(page, frames) {
  const session = await page.context().newCDPSession(page);
  await session.send("Profiler.enable");
  await session.send("Profiler.setSamplingInterval", { interval: SAMPLE_MICROSECONDS });
  await session.send("Profiler.start");
  await page.evaluate((count) => bench.time(count), frames);
  const { profile } = await session.send("Profiler.stop");

  const labels = new Map();
  for (const { id, callFrame, children = [] } of profile.nodes) {
    const name = callFrame.functionName || "(anonymous)";
    const caller = labels.get(id)?.caller;
    labels.set(id, { name, caller });
    for (const child of children) labels.set(child, { caller: name });
  }
  const totals = new Map();
  for (const [index, id] of profile.samples.entries()) {
    const { name, caller } = labels.get(id);
    if (OUTSIDE_FRAMES.includes(name)) continue;
    const label = `${name}, from ${caller}`;
    totals.set(label, (totals.get(label) ?? 0) + profile.timeDeltas[index] / 1000 / frames);
  }
  return [...totals].sort(([, a], [, b]) => b - a);
}
