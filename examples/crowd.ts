// Three hundred keepers on rings, each with its own pace and place in its stride.
import { Animator, defineComponent, definePlugin, f32, Model, quat, Transform } from "minamo";
import { setStage } from "./scenery/stage.ts";

const Circling = defineComponent("Circling", { radius: f32(), angle: f32(), speed: f32() });

export default definePlugin((app) => {
  const { world } = app;
  setStage(world, [0, 0, 0], 24, 0.4, 0.45);
  for (let ring = 0; ring < 10; ring++) {
    const count = 12 + ring * 4;
    const runs = ring % 3 === 2;
    const pace = world.random.range(0.85, 1.15);
    for (let index = 0; index < count; index++) {
      const angle = ((index + world.random.range(0, 0.4)) / count) * 2 * Math.PI;
      world.spawn(
        Model({ src: "keeper.glb" }),
        Animator({ clip: runs ? "Run" : "Walk", speed: pace, time: world.random.range(0, 1) }),
        Circling({
          radius: 3 + ring * 1.1,
          angle,
          speed: (runs ? 3 : 1.2) * pace * (ring % 2 ? 1 : -1),
        }),
      );
    }
  }

  app.addSystem({
    name: "circle",
    query: [Circling, Transform],
    run(_, keepers) {
      const { radius, angle, speed } = world.store(Circling);
      for (const keeper of keepers) {
        angle[keeper] += (speed[keeper] / radius[keeper]) * world.time.delta;
        world.set(keeper, Transform, {
          position: [
            radius[keeper] * Math.sin(angle[keeper]),
            0,
            radius[keeper] * Math.cos(angle[keeper]),
          ],
          rotation: quat.fromAxisAngle(
            [0, 1, 0],
            angle[keeper] + (Math.sign(speed[keeper]) * Math.PI) / 2,
          ),
        });
      }
    },
  });
});
