import {
  Animator,
  defineComponent,
  defineSystem,
  f32,
  Input,
  Transform,
  translate,
  turnTowards,
} from "minamo";

export const Player = defineComponent("Player", { speed: f32(3.5), turnSpeed: f32(12) });

export const movePlayer = defineSystem({
  name: "movePlayer",
  query: [Player, Transform, Animator],
  run(world, players) {
    const input = world.resource(Input);
    const x = input.axis(["KeyA", "ArrowLeft"], ["KeyD", "ArrowRight"]);
    const z = input.axis(["KeyW", "ArrowUp"], ["KeyS", "ArrowDown"]);
    const length = Math.hypot(x, z);
    const { speed, turnSpeed } = world.store(Player);

    for (const player of players) {
      // Naming another clip cross-fades to it.
      world.set(player, Animator, { clip: length > 0 ? "Run" : "Idle" });
      if (length === 0) continue;

      const stride = (speed[player] * world.time.delta) / length;
      translate(world, player, x * stride, 0, z * stride);
      turnTowards(world, player, x, z, turnSpeed[player] * world.time.delta);
    }
  },
});
