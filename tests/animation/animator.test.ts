import { expect, test } from "bun:test";
import * as minamo from "minamo";
import { GltfBuilder } from "../support/gltf-builder.ts";
import { emptyGame, expectNear, spawnFile } from "../support/scenes.ts";

const { Animator, ClipFinished, getJointPosition } = minamo;

/** "Slide" takes x from 0 to 2 in 2 s; "High" holds y at 10. */
async function slider(animator, options) {
  const builder = new GltfBuilder();
  const node = builder.meshNode("puck", builder.quad());
  const track = (times, values) => [{ node, path: "translation", times, values }];
  builder.clip("Slide", track([0, 2], [0, 0, 0, 2, 0, 0]));
  builder.clip("High", track([0, 1], [0, 10, 0, 0, 10, 0]));
  const game = await emptyGame(options);
  const entity = await spawnFile(game, builder.glb(), Animator(animator));
  return {
    game,
    world: game.world,
    entity,
    place: () => getJointPosition(game.world, entity, "puck"),
  };
}

test.each([
  [{}, 2.5, 0.5],
  [{ speed: 3 }, 0.5, 1.5],
  [{ speed: -1 }, 0.5, 1.5],
  [{ loop: false }, 5, 2],
  [{ time: 1 }, 0.5, 1.5],
])("%j after %p s stands at %p", async (animator, seconds, x) => {
  const { game, place } = await slider(animator);
  game.run(seconds);
  expectNear(place(), [x, 0, 0], 1e-5);
});

test("naming another clip cross-fades, and the old one plays on meanwhile", async () => {
  const { game, world, entity, place } = await slider({ clip: "Slide", fade: 1 });
  game.run(0.5);
  world.set(entity, Animator, { clip: "High" });
  game.run(0.25);
  expectNear(place(), [0.75 * 0.75, 2.5, 0], 1e-4);
  game.run(1);
  expectNear(place(), [0, 10, 0], 1e-5);
  expect(world.get(entity, Animator)).toMatchObject({
    time: expect.closeTo(1.25),
    layers: [{ clip: "High" }],
  });
});

test("a fade that is turned back never jumps", async () => {
  const { game, world, entity, place } = await slider({ clip: "Slide", fade: 0.5 });
  let last = place();
  for (let frame = 0; frame < 100; frame++) {
    if (frame % 13 === 0) world.set(entity, Animator, { clip: frame % 2 ? "High" : "Slide" });
    game.step();
    expectNear(place(), last, 10 / 30 + 1e-3);
    last = place();
  }
});

test("blend weights are relative, and apply at once", async () => {
  const { game, world, entity, place } = await slider({ blend: { Slide: 1, High: 3 } });
  game.run(1);
  expectNear(place(), [0.25, 7.5, 0], 1e-5);
  world.set(entity, Animator, { blend: { Slide: 1, High: 0 } });
  expectNear(place(), [1, 0, 0], 1e-5);
});

test("writing the time seeks, also along with a new clip", async () => {
  const { game, world, entity, place } = await slider({ clip: "High", fade: 0 });
  game.run(0.5);
  world.set(entity, Animator, { clip: "Slide", time: 1.5 });
  expectNear(place(), [1.5, 0, 0], 1e-5);
});

test("a clip that does not loop reports its end once", async () => {
  const { game, world, entity } = await slider({ loop: false });
  const heard = [];
  game.app.addSystem({ name: "listen", run: () => heard.push(...world.read(ClipFinished)) });
  game.run(1.9);
  expect(heard).toEqual([]);
  game.run(3);
  expect(heard).toEqual([{ entity, clip: "Slide" }]);
});

test("nodes and sockets are drawn between steps", async () => {
  const { game, world, entity } = await slider({}, { fixedStep: 0.5 });
  const held = world.spawn(
    minamo.Parent({ entity }),
    minamo.Socket({ joint: "puck" }),
    minamo.Transform({ position: [0, 1, 0] }),
  );
  game.app.update(0.6);
  expectNear(minamo.getDisplayedMatrix(world, held).subarray(12), [0.6, 1, 0], 1e-5);
});

test("unknown names list what there is", async () => {
  const { game, world, entity } = await slider({ clip: "Fly" });
  game.step();
  expect(world.log.errors[0]).toContain('test.glb has no clip "Fly". Its clips: "Slide", "High"');
  world.set(entity, Animator, { clip: "High" });
  expect(() => getJointPosition(world, entity, "tail")).toThrow(
    'no joint "tail". Its joints: "puck"',
  );
  expect(() => Animator({ blend: { High: -1 } })).toThrow(
    "Animator.blend must be weights of 0 or more",
  );
});

test("a finished clip plays backwards at once, and a loop that is ended finishes its round", async () => {
  const { game, world, entity, place } = await slider({ loop: false });
  game.run(10);
  world.set(entity, Animator, { speed: -1 });
  game.run(0.5);
  expectNear(place(), [1.5, 0, 0], 1e-4);

  world.set(entity, Animator, { speed: 1, loop: true });
  game.run(5);
  world.set(entity, Animator, { loop: false });
  game.run(1);
  expectNear(place(), [1.5, 0, 0], 1e-4);
});
