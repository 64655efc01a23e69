import { heapStats } from "bun:jsc";
import { expect, test } from "bun:test";
import {
  boxMesh,
  definePrefab,
  defineScript,
  Material,
  MeshRenderer,
  Transform,
  wait,
} from "minamo";
import { emptyGame } from "../support/scenes.ts";

const PER_STEP = 167;

test("10,000 spawns and destroys a second for a minute leave nothing behind", async () => {
  let destroyed = 0;
  const Spark = defineScript(
    "Spark",
    {},
    {
      *run(self) {
        self.tween(Transform, { scale: [0, 0, 0] }, 1);
        yield* wait(0.05);
        self.destroy();
      },
      destroy: () => destroyed++,
    },
  );
  const spark = definePrefab(Spark(), MeshRenderer({ mesh: boxMesh(), material: new Material() }));
  using game = await emptyGame();
  game.app.addSystem({
    name: "spawnSparks",
    run(world) {
      for (let count = 0; count < PER_STEP; count++) spark.spawn(world);
    },
  });
  const objectsAfter = (seconds) => {
    game.run(seconds);
    Bun.gc(true);
    return heapStats().objectCount;
  };
  const early = objectsAfter(10);
  const late = objectsAfter(50);
  expect(destroyed).toBeGreaterThan(599_000);
  // One object kept for every hundred entities would be 5,000.
  expect(late - early).toBeLessThan(5000);
});
