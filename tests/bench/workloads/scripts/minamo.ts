import { createApp, defineScript, f32, getDisplayedMatrix, Transform } from "minamo";
import { FRAME } from "../../frame.ts";
import { COUNT, noseOf, periodOf, SAMPLED, speedOf, startOf } from "./scene.ts";

const Patrol = defineScript(
  "Patrol",
  { speed: f32(), period: f32(), age: f32() },
  {
    update(self, delta) {
      let travel = delta;
      let age = self.age + delta;
      if (age > self.period) {
        age -= self.period;
        self.speed = -self.speed;
        travel = 2 * age - delta;
      }
      self.age = age;
      self.translate(self.speed * travel, 0, 0);
      self.rotateY(delta);
    },
  },
);

export default function setUp({ without }) {
  const app = createApp();
  const entities = Array.from({ length: COUNT }, (_, index) =>
    app.world.spawn(
      Transform({ position: startOf(index) }),
      Patrol({ speed: without === "movement" ? 0 : speedOf(index), period: periodOf(index) }),
    ),
  );
  return {
    frame: () => app.update(FRAME),
    points: () => SAMPLED.map((index) => noseOf(getDisplayedMatrix(app.world, entities[index]))),
  };
}
