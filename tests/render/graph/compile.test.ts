import { expect, test } from "bun:test";
import { definePass, defineTexture, Output } from "minamo";
import { compileGraph } from "../../../engine/render/graph/compile.ts";
import { planToMermaid } from "../../../engine/render/graph/mermaid.ts";

const [Color, Blur, Spare] = ["color", "blur", "spare"].map((name) =>
  defineTexture(name, { format: "rgba8unorm" }),
);
const pass = (name, uses) => definePass({ name, stage: "post", run() {}, ...uses });
const compile = (...passes) => compileGraph([{ label: "", view: 0, passes }]);
const namesOf = (plan) => plan.steps.map((step) => step.name);

const draw = pass("draw", { writes: [Color] });
const show = pass("show", { reads: [Color], writes: [Output] });

test("passes run in the order of their data, however they were added", () => {
  const tint = pass("tint", { modifies: [Color] });
  const warp = pass("warp", { reads: [Color], writes: [Color], before: ["tint"] });
  expect(namesOf(compile(show, tint, warp, draw))).toEqual(["draw", "warp", "tint", "show"]);
});

test("a pass may read a texture before another adds the result back", () => {
  const blur = pass("blur", { reads: [Color], writes: [Blur] });
  const add = pass("add", { reads: [Blur], modifies: [Color] });
  expect(namesOf(compile(show, add, blur, draw))).toEqual(["draw", "blur", "add", "show"]);
});

test("unused passes are dropped, unless they are kept", () => {
  const chain = [
    pass("a", { reads: [Color], writes: [Blur] }),
    pass("b", { reads: [Blur], writes: [Spare] }),
  ];
  expect(compile(draw, ...chain, show).dropped).toEqual(["a", "b"]);
  expect(compile(draw, ...chain, show, pass("c", { reads: [Spare], keep: true })).dropped).toEqual(
    [],
  );
});

test("each view has textures of its own, and shares the shared ones", () => {
  const Mirror = defineTexture("mirror", { format: "rgba8unorm", shared: true });
  const store = pass("store", { reads: [Color], writes: [Mirror] });
  const reflect = pass("reflect", { reads: [Mirror], modifies: [Color] });
  const plan = compileGraph([
    { label: "mirror", view: 0, passes: [draw, store] },
    { label: "", view: 1, passes: [draw, reflect, show] },
  ]);
  expect(namesOf(plan)).toEqual(["mirror/draw", "mirror/store", "draw", "reflect", "show"]);
  expect(plan.steps[1].releases.map((slot) => slot.handle.name)).toEqual(["color"]);
});

test("mistakes name the pass", () => {
  expect(() => compile(show)).toThrow('"show" uses "color", but no earlier pass writes it');
  expect(() => compile(draw, pass("again", { writes: [Color] }), show)).toThrow(
    '"draw" and "again" both write "color"',
  );
  expect(() =>
    compile(
      pass("a", { reads: [Blur], writes: [Color] }),
      pass("b", { reads: [Color], writes: [Blur] }),
    ),
  ).toThrow('"a" → "b" → "a"');
  expect(() => compile(draw)).toThrow('No pass writes "output"');
  expect(() => pass("odd", { stage: "late" })).toThrow('"odd" has the stage "late"');
  expect(() => pass("odd", { reads: ["color"] })).toThrow('"odd" lists "color"');
});

test("the graph prints as Mermaid", () => {
  expect(planToMermaid(compile(draw, show, pass('say "hi"', {}))).split("\n  ")).toEqual([
    "flowchart TD",
    'p0["draw"]',
    'p1["show"]',
    'p0 -->|"color"| p1',
    'd0["say #34;hi#34; (dropped)"]',
    "style d0 stroke-dasharray: 4",
  ]);
});
