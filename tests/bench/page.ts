// Runs in the browser: sets one contender up, and times its frames.
let contender = null;

const nextAnimationFrame = () => new Promise(requestAnimationFrame);

async function setUp(url, options) {
  globalThis.benchScale = options.scale;
  contender = await (await import(url)).default(options);
  return contender.adapter;
}

/** Milliseconds for each of `count` frames. One that draws lasts until the GPU has finished. */
async function time(count) {
  const times = [];
  for (let frame = 0; frame < count; frame++) {
    // One that times the CPU alone does the rest of its work in `between`.
    if (contender.between) await contender.between();
    else if (!contender.points) await nextAnimationFrame();
    const start = performance.now();
    const drawing = contender.frame();
    if (drawing) await drawing;
    times.push(performance.now() - start);
  }
  return times;
}

/** Plots the contender's results, if it does not draw them itself. */
async function plot() {
  await contender.show?.();
  const points = contender.points?.();
  if (!points) return undefined;
  const canvas = document.querySelector("canvas");
  const context = canvas.getContext("2d");
  const ranges = [0, 1].map((axis) => {
    const values = Float64Array.from(points, (point) => point[axis]).sort();
    return [Math.floor(values[0]), Math.ceil(values.at(-1))];
  });
  const across = (point, axis) =>
    (point[axis] - ranges[axis][0]) / (ranges[axis][1] - ranges[axis][0]);
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.fillStyle = "#7fe0ff";
  for (const point of points) {
    context.fillRect(across(point, 0) * canvas.width, (1 - across(point, 1)) * canvas.height, 1, 1);
  }
  return points;
}

Object.assign(globalThis, { bench: { setUp, time, plot } });
