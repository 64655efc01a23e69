import { createApp, defineScript, f32, getDisplayedMatrix, Transform, u32 } from "minamo";
import { COUNT, periodOf, SAMPLED, speedOf, startOf } from "./scene.ts";

const Patrol = defineScript(
  "Patrol",
  { speed: f32(), period: u32(), age: u32() },
  {
    update(self, delta) {
      if (++self.age % self.period === 0) self.speed = -self.speed;
      self.translate(self.speed * delta, 0, 0);
      self.rotateY(delta);
    },
  },
);

export default function setUp() {
  const app = createApp();
  const entities = Array.from({ length: COUNT }, (_, index) =>
    app.world.spawn(
      Transform({ position: startOf(index) }),
      Patrol({ speed: speedOf(index), period: periodOf(index) }),
    ),
  );
  return {
    frame: () => app.update(1 / 60),
    points: () =>
      SAMPLED.map((index) => [...getDisplayedMatrix(app.world, entities[index]).slice(12, 15)]),
  };
}
