import { NO_ENTITY } from "../../ecs/entity.ts";
import { describe } from "../../ecs/messages.ts";
import type { World } from "../../ecs/world.ts";
import { frameBounds } from "../../input/orbit-camera.ts";
import { Camera, getActiveCamera } from "../../render/camera.ts";
import { AmbientLight, DirectionalLight } from "../../render/lights/components.ts";
import { BLOCK_SIZE } from "../../render/lights/culling.ts";
import { Lights } from "../../render/lights/light-list.ts";
import { readOpaqueLists } from "../../render/lights/read-lists.ts";
import { SHAPES } from "../../render/lights/shapes.ts";
import { Renderer, type Size } from "../../render/renderer.ts";
import { CULLING_MODES, DEBUG_VIEWS, RenderSettings } from "../../render/settings.ts";
import { getBounds } from "../../scene/queries.ts";
import { Parent } from "../../transform/hierarchy.ts";
import { lookFrom } from "../../transform/transform.ts";
import { writeWhole } from "../write-whole.ts";
import type { Command } from "./command.ts";
import { isModule, type OpenModel, openModel, openModule, POSE_OPTIONS } from "./open-file.ts";

const LARGEST_SIDE = 8192;

function parseSize(text: string): Size {
  const [width, height] = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= LARGEST_SIDE)) return { width, height };
  const expected = `like 640x360, with sides from 1 to ${LARGEST_SIDE}`;
  throw new Error(`--size must be ${expected}, not ${describe(text)}.`);
}

/** Adds a camera and lights, where the model has none of its own. */
function stage({ game: { world }, entity }: OpenModel, { width, height }: Size): void {
  if (getActiveCamera(world) === NO_ENTITY) {
    const bounds = getBounds(world, entity) ?? { min: [-1, -1, -1], max: [1, 1, 1] };
    world.spawn(...frameBounds(bounds, width / height));
  }
  const camera = getActiveCamera(world);
  const lightTypes = [AmbientLight, DirectionalLight, ...SHAPES.map((shape) => shape.component)];
  if (lightTypes.some((type) => world.query(type).length > 0)) return;

  world.set(camera, Camera, { background: "#3a404d" });
  const withCamera = Parent({ entity: camera });
  world.spawn(DirectionalLight({ intensity: 2.2 }), lookFrom([-1, 1.4, 1.2]), withCamera);
  world.spawn(DirectionalLight({ intensity: 0.6 }), lookFrom([1.5, 0.2, -0.3]), withCamera);
  world.spawn(AmbientLight({ intensity: 0.45 }));
}

/** How many culled lights a pixel shades with. */
async function lightsPerPixel(world: World, size: Size): Promise<{ mean: number; max: number }> {
  const lightsAt = await readOpaqueLists(world, size);
  let total = 0;
  let max = 0;
  for (let y = 0; y < size.height; y += BLOCK_SIZE) {
    for (let x = 0; x < size.width; x += BLOCK_SIZE) {
      const { length } = lightsAt(x, y);
      total +=
        length * Math.min(BLOCK_SIZE, size.width - x) * Math.min(BLOCK_SIZE, size.height - y);
      max = Math.max(max, length);
    }
  }
  return { mean: total / (size.width * size.height), max };
}

export const render: Command = {
  name: "render",
  summary: "Draw a model, or a module that exports a game, to a PNG file.",
  operands: ["FILE"],
  options: {
    out: { value: "x.png", help: "Where to write the picture. Required." },
    size: { value: "WxH", help: "In pixels. Default 640x360." },
    ...POSE_OPTIONS,
    view: { value: DEBUG_VIEWS.join("|"), help: "What to show. Default lit." },
    culling: { value: CULLING_MODES.join("|"), help: "How lights are culled. Default fine." },
    stats: { value: "x.json", help: "Also write counts, pass times and the render graph." },
  },
  async run(args) {
    const [file] = args.operands;
    const out = args.required("out");
    if (!/\.png$/i.test(out)) throw new Error(`--out must name a .png file, not ${describe(out)}.`);
    const size = parseSize(args.text("size") ?? "640x360");
    const settings = {
      view: args.choice("view", DEBUG_VIEWS),
      culling: args.choice("culling", CULLING_MODES),
    };

    const opened = isModule(file) ? undefined : await openModel(file, args);
    if (opened) stage(opened, size);
    const game = opened?.game ?? (await openModule(file, args));
    const { world } = game;
    if (getActiveCamera(world) === NO_ENTITY) throw new Error(`${file} spawns no Camera.`);
    world.resource(RenderSettings).set(settings);

    const statsPath = args.text("stats");
    const renderer = world.resource(Renderer);
    // Figures come from a second frame, as the first one's include compiling shaders.
    if (statsPath) await game.capture(size);
    renderer.timePasses = statsPath !== undefined;
    await (await game.capture(size)).save(out);
    if (!statsPath) return;

    const stats = { ...size, ...renderer.stats, graph: renderer.toMermaid() };
    const lights = {
      lights: world.resource(Lights).count,
      lightsPerPixel: await lightsPerPixel(world, size),
    };
    await writeWhole(statsPath, `${JSON.stringify({ ...stats, ...lights }, null, 2)}\n`);
  },
};
