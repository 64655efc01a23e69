import { NO_ENTITY } from "../../ecs/entity.ts";
import { describe, quoteAll } from "../../ecs/messages.ts";
import { Name } from "../../ecs/name.ts";
import type { World } from "../../ecs/world.ts";
import { Camera, getActiveCamera } from "../../render/camera.ts";
import { showSkeleton, showSkinning } from "../../render/debug/rig-views.ts";
import { BLOCK_SIZE } from "../../render/lights/culling.ts";
import { Lights } from "../../render/lights/light-list.ts";
import { readOpaqueLists } from "../../render/lights/read-lists.ts";
import { Renderer, type Size } from "../../render/renderer.ts";
import { CULLING_MODES, DEBUG_VIEWS, RenderSettings } from "../../render/settings.ts";
import { getBounds } from "../../scene/queries.ts";
import type { TestGame } from "../testing/test-game.ts";
import { writeWhole } from "../write-whole.ts";
import type { Arguments, Command } from "./command.ts";
import {
  isModule,
  isScene,
  type OpenModel,
  openGame,
  openModel,
  POSE_OPTIONS,
} from "./open-file.ts";
import { boundsOfScene, stage } from "./stage.ts";

const LARGEST_SIDE = 8192;

function parseSize(text: string): Size {
  const [width, height] = /^(\d+)\s*[x×]\s*(\d+)$/i.exec(text)?.slice(1).map(Number) ?? [];
  if ([width, height].every((side) => side >= 1 && side <= LARGEST_SIDE)) return { width, height };
  const expected = `like 640x360, with sides from 1 to ${LARGEST_SIDE}`;
  throw new Error(`--size must be ${expected}, not ${describe(text)}.`);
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

function lookThrough({ app, world }: TestGame, name: string): void {
  const cameras = world.query(Camera);
  const names = cameras.map((camera) => world.store(Name).value[camera]);
  if (!names.includes(name)) {
    throw new Error(
      `No camera is called "${name}". Cameras with a Name: ${quoteAll(names.filter(Boolean))}.`,
    );
  }
  // Last in the frame, as the game may be choosing a camera in every one.
  const run = (): void => world.set(cameras[names.indexOf(name)], Camera, { priority: 2 ** 30 });
  app.addSystem({ name: "lookThrough", phase: "pose", run });
}

function showRig({ game: { world }, entity, model }: OpenModel, args: Arguments): void {
  const joint = args.text("weights");
  if (joint !== undefined) showSkinning(world, entity, joint === "all" ? undefined : joint);
  const isBare =
    model.armature !== undefined && model.nodes.every(({ parts }) => parts.length === 0);
  if (isBare || args.flag("skeleton")) showSkeleton(world, entity);
}

export const render: Command = {
  name: "render",
  summary: "Draw a model, a scene file or a module that exports a game to a PNG file.",
  operands: ["FILE"],
  options: {
    out: { value: "x.png", help: "Where to write the picture. Required." },
    size: { value: "WxH", help: "In pixels. Default 640x360." },
    ...POSE_OPTIONS,
    camera: { value: "NAME", help: "Look through the Camera whose entity has this name." },
    view: { value: DEBUG_VIEWS.join("|"), help: "What to show. Default lit." },
    skeleton: { help: "Draw a model's bones. A file with no mesh always shows them." },
    weights: {
      value: "JOINT|all",
      help: "Colour a model by one joint's weight, or by its joints.",
    },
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

    const opened = isModule(file) || isScene(file) ? undefined : await openModel(file, args);
    if (opened) showRig(opened, args);
    const game = opened?.game ?? (await openGame(file, args));
    const { world } = game;
    if (opened) stage(world, getBounds(world, opened.entity), size);
    else if (isScene(file) && getActiveCamera(world) === NO_ENTITY)
      stage(world, boundsOfScene(world), size);
    const camera = args.text("camera");
    if (camera !== undefined) lookThrough(game, camera);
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
