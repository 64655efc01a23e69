import { expect, test } from "bun:test";
import {
  defineAction,
  defineScript,
  defineStick,
  getInputSource,
  getWorldPosition,
  Input,
  InputSource,
  inputOf,
  Parent,
  recordInput,
  removeInputSource,
  replayInput,
  u32,
} from "minamo";
import { captureStepInput, queueStepInput } from "minamo/extend";
import { createHeadlessApp } from "minamo/headless";
import { range } from "../support/scenes.ts";

const Move = defineStick("move");
const Hop = defineAction("hop", ["Space"]);
const Pedestrian = defineScript(
  "Pedestrian",
  { hops: u32() },
  {
    fixedUpdate(self) {
      self.translate(self.input.stick(Move)[0], 0, 0);
      if (self.input.wasPressed(Hop)) self.hops++;
    },
  },
);

function threePlayers() {
  const app = createHeadlessApp({ capacity: 16 });
  const { world } = app;
  const walkers = ["", "ann", "bob"].map((name) =>
    world.spawn(Pedestrian(), InputSource({ name })),
  );
  const stateOf = (entity) => [
    getWorldPosition(world, entity)[0],
    world.get(entity, Pedestrian).hops,
  ];
  return { app, world, walkers, outcome: () => walkers.map(stateOf) };
}

test.each([1 / 200, 1 / 60, 1 / 20])("each source drives its own, at frames of %p s", (seconds) => {
  const { app, world, outcome } = threePlayers();
  const [ann, bob] = ["ann", "bob"].map((name) => getInputSource(world, name));
  ann.tilt(Move, 0.5, 0);
  bob.rebind(Hop, ["KeyJ"]);
  for (const key of ["KeyJ", "KeyJ", "Space"]) bob.tap(key);
  world.resource(Input).press("KeyA");
  for (const _ of range(Math.round(0.1 / seconds))) app.update(seconds);
  expect(outcome()).toEqual([
    [-6, 0],
    [3, 0],
    [0, 2],
  ]);
});

test("a child takes its parent's source, and a removed source lets go", () => {
  const { app, world, walkers, outcome } = threePlayers();
  const hand = world.spawn(Parent({ entity: walkers[1] }));
  expect(inputOf(world, hand)).toBe(getInputSource(world, "ann"));
  expect(inputOf(world, world.spawn())).toBe(world.resource(Input));
  getInputSource(world, "ann").press("KeyD");
  app.step(2);
  removeInputSource(world, "ann");
  app.step(2);
  expect(outcome()[1]).toEqual([2, 0]);
});

test("a step's input, sent as JSON to another world's source, does the same there", () => {
  const [client, server] = [threePlayers(), threePlayers()];
  const input = client.world.resource(Input);
  const send = () => {
    const message = JSON.stringify(captureStepInput(input));
    queueStepInput(getInputSource(server.world, "bob"), JSON.parse(message));
  };
  client.app.addSystem({ name: "send", run: send });
  input.rebind(Hop, ["KeyJ"]);
  for (const step of range(20)) {
    input.tilt(Move, Math.sin(step), 0);
    if (step % 3 === 0) input.tap("KeyJ");
    client.app.update(1 / 60);
  }
  server.app.step(25);
  expect(server.outcome()[2]).toEqual(client.outcome()[0]);
  expect(server.outcome()[2][1]).toBe(7);
  expect(() => queueStepInput(input, { down: [] })).toThrow("Expected input from captureStepInput");
});

test("a live press waits while queued steps are played", () => {
  const { app, world, outcome } = threePlayers();
  const input = world.resource(Input);
  queueStepInput(input, captureStepInput(input));
  input.tap(Hop);
  app.step();
  expect(outcome()[0][1]).toBe(0);
  app.step();
  expect(outcome()[0][1]).toBe(1);
});

test("a recording holds every source", () => {
  const [played, replayed] = [threePlayers(), threePlayers()];
  getInputSource(played.world, "ann").press("KeyD");
  const recorder = recordInput(played.world);
  for (const step of range(30)) {
    if (step % 4 === 0) getInputSource(played.world, "bob").tap(Hop);
    if (step === 20) removeInputSource(played.world, "ann");
    played.app.update(1 / 60);
  }
  replayInput(replayed.world, JSON.parse(JSON.stringify(recorder.stop())));
  getInputSource(replayed.world, "bob").press("KeyD");
  replayed.app.update(0.5);
  expect(replayed.outcome()).toEqual(played.outcome());
  expect(played.outcome().slice(1)).toEqual([
    [20, 0],
    [0, 8],
  ]);
});
