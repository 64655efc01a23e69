// Walk into the cave with WASD. Click to dig, right-click to build, and press F to set a lamp.
import {
  AmbientLight,
  AntiAliasing,
  Biped,
  BlobShadow,
  Bloom,
  Camera,
  DirectionalLight,
  defineAction,
  definePlugin,
  defineScript,
  defineStick,
  Fog,
  FollowCamera,
  f32,
  getWorldPosition,
  Model,
  pointerRay,
  quatFromEuler,
  Shadows,
  Sky,
  stickOnGround,
  Transform,
  type Vec3,
  type World,
} from "minamo";
import { CharacterController, jump, physicsPlugin } from "minamo/physics";
import { BlockActivated, defaultBlocks, Voxels, VoxelViewer, voxelPlugin } from "minamo/voxel";
import { addButton, showStatus } from "./gallery/controls.ts";

/** Before the mouth of a cave, and facing it. */
const START: Vec3 = [200, 17, 107];
const YAW = Math.PI / 2;
const REACH = 14;

const Move = defineStick("move");
const Jump = defineAction("jump", ["Space", "GamepadA"]);
const TOOLS = { MouseLeft: "air", MouseRight: "brick", KeyF: "lamp" };

/** There is no daylight under much rock. */
function openness(world: World, [x, y, z]: Vec3): number {
  const ways = [
    [0, 1, 0],
    [1, 1, 0],
    [-1, 1, 0],
    [0, 1, 1],
    [0, 1, -1],
  ];
  const isOpen = (direction: number[]) =>
    !world.resource(Voxels).raycast({ origin: [x, y + 1.5, z], direction }, 40);
  return Math.min(1, ways.filter(isOpen).length / 2);
}

const Digger = defineScript(
  "Digger",
  { daylight: f32(1) },
  {
    requires: [CharacterController, VoxelViewer, Biped],
    fixedUpdate(self, delta) {
      const { world, entity, input } = self;
      self.set(CharacterController, { move: stickOnGround(world, Move, 4) });
      if (input.wasPressed(Jump)) jump(world, entity);

      const voxels = world.resource(Voxels);
      for (const [control, type] of Object.entries(TOOLS)) {
        const hit = input.wasPressed(control as "KeyF") && voxels.raycast(pointerRay(world), REACH);
        if (hit && !voxels.use(hit.block, entity))
          voxels.set(type === "air" ? hit.block : hit.before, type);
      }

      self.daylight +=
        (openness(world, getWorldPosition(world, entity)) - self.daylight) * delta * 2;
      const [sky] = world.query(Sky);
      world.set(sky, Sky, { sunIntensity: Math.max(0.1, Math.round(self.daylight * 14) / 4) });
    },
  },
).on(BlockActivated, (_, { message = "" }) => showStatus(message));

export default definePlugin(async (app) => {
  const { world } = app;
  const bell = {
    shape: "cube",
    color: "#ffd040",
    onUse: { message: "The bell takes you back to daylight.", teleport: START },
  } as const;
  await app.use(physicsPlugin);
  await app.use(voxelPlugin({ seed: 1, blocks: { ...defaultBlocks(), bell }, viewDistance: 260 }));

  const target = world.spawn(
    Digger(),
    CharacterController({ height: 1.4, stepHeight: 0.6, maxSlope: 1 }),
    Model({ src: "keeper.glb" }),
    BlobShadow(),
    Transform({ position: START, rotation: quatFromEuler([0, -YAW, 0], "xyz") }),
  );
  world.spawn(
    Camera(),
    FollowCamera({ target, distance: 6, yaw: YAW, pitch: 0.1 }),
    Bloom(),
    AntiAliasing(),
  );
  world.spawn(Sky({ hour: 9.5, clouds: 0.35 }), DirectionalLight(), Shadows({ distance: 90 }));
  world.spawn(
    Fog({ color: "#a9bfd6", density: 0.004, start: 110 }),
    AmbientLight({ intensity: 0.015 }),
  );

  const voxels = world.resource(Voxels);
  const report = (work: Promise<unknown>, done: string) =>
    work.then(
      () => showStatus(done),
      (error) => showStatus(error.message),
    );
  addButton("Save digging", () => report(voxels.save("caves"), "Saved."));
  addButton("Load digging", () => report(voxels.load("caves"), "Loaded."));
});
