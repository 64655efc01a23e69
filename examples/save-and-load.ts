// The yard comes from a scene file. Click to plant a tree; saves outlive the page.
import {
  cylinderMesh,
  definePlugin,
  definePrefab,
  defineResource,
  defineScript,
  Hud,
  hsl,
  loadGame,
  loadScene,
  Material,
  MeshRenderer,
  pick,
  saveGame,
  Transform,
  type Vec3,
  type World,
} from "minamo";
import { addButton, showStatus } from "./gallery/controls.ts";

const Garden = defineResource("Garden", () => ({ planted: 0 }), { saved: true });

/** After a load, `run` starts again, and the tree goes on from the size that it had. */
const Growing = defineScript(
  "Growing",
  {},
  { run: (self) => self.tween(Transform, { scale: [1, 1, 1] }, 8, { ease: "out" }) },
);

const crown = cylinderMesh({ radius: 0.55, topRadius: 0, height: 1.5 });
const trunk = cylinderMesh({ radius: 0.09, height: 0.6 });
const material = new Material({ roughness: 0.9 });

function plant(world: World, position: Vec3): void {
  const tint = hsl(world.random.range(0.22, 0.4), 0.5, 0.35);
  const tree = definePrefab(
    Growing(),
    definePrefab(
      Transform({ position: [0, 0.3, 0] }),
      MeshRenderer({ mesh: trunk, material, tint: "#6b4a2f" }),
    ),
    definePrefab(
      Transform({ position: [0, 1.3, 0] }),
      MeshRenderer({ mesh: crown, material, tint }),
    ),
  );
  tree.spawn(world, Transform({ position, scale: [0.2, 0.2, 0.2] }));
  world.resource(Garden).planted++;
}

defineScript(
  "Gardener",
  {},
  {
    start({ world }) {
      for (const x of [-2.5, -0.8, 2.2]) plant(world, [x, 0, world.random.range(-2, 1)]);
    },
    update({ world, input }) {
      const hit = input.wasPressed("MouseLeft") && pick(world);
      if (hit) plant(world, hit.point);
    },
  },
);

export default definePlugin(async ({ world }) => {
  await loadScene(world, "garden.scene.json");
  world.resource(Hud).text("#status", () => `${world.resource(Garden).planted} trees planted`);
  addButton("Save", () => saveGame(world, "garden"));
  addButton("Load", async () => {
    if (!(await loadGame(world, "garden"))) showStatus("Nothing has been saved yet.");
  });
});
