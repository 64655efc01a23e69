import { defineScript, f32, getWorldPosition, Water, type World } from "minamo";

/** The stretch along Z that floating lanterns travel, before they start again. */
const [SOURCE, MOUTH] = [-60, 44];

export function isWading(world: World, position: ArrayLike<number>): boolean {
  const [river] = world.query(Water);
  return position[1] < getWorldPosition(world, river)[1];
}

export const Drifting = defineScript(
  "Drifting",
  { speed: f32(0.2) },
  {
    update(self, delta) {
      const { position } = self;
      position[2] += self.speed * delta;
      if (position[2] > MOUTH) position[2] = SOURCE;
      self.rotateY(Math.sin(position[0] * 9) * 0.4 * delta);
    },
  },
);
