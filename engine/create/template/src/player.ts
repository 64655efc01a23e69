import { Animator, defineScript, defineStick, f32, findWithin, stickOnGround } from "minamo";
import { Ember, Touched } from "./embers.ts";
import { isOver, isWon } from "./round.ts";

/** WASD, the arrow keys, a gamepad's left stick or the touch stick. */
export const Move = defineStick("move");

export const Player = defineScript(
  "Player",
  { speed: f32(3.5), turnSpeed: f32(12), reach: f32(1) },
  {
    requires: [Animator],
    fixedUpdate(self, delta) {
      const { world } = self;
      if (isOver(world)) return self.set(Animator, { clip: isWon(world) ? "Wave" : "Idle" });

      const [x, , z] = stickOnGround(world, Move, self.speed, self.input);
      self.translate(x * delta, 0, z * delta);
      self.turnTowards(x, z, self.turnSpeed * delta);
      // Naming another clip cross-fades to it.
      self.set(Animator, { clip: x || z ? "Run" : "Idle" });

      for (const ember of findWithin(world, self.position, self.reach, Ember)) {
        self.send(ember, Touched);
      }
    },
  },
);
