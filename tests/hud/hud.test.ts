import { expect, test } from "bun:test";
import { Assets, Camera, Hud, Label, Transform } from "minamo";
import { HudView } from "../../engine/platform/browser/hud-view.ts";
import { showLoadingScreen } from "../../engine/platform/browser/loading-screen.ts";
import { useDom } from "../support/dom.ts";
import { emptyGame } from "../support/scenes.ts";

useDom();

async function pageWith(html) {
  document.body.innerHTML = `<canvas></canvas>${html}`;
  const game = await emptyGame();
  const { signal } = new window.AbortController();
  const view = new HudView(game.world, document.querySelector("canvas"), signal);
  const show = (frames = 1) => {
    for (let frame = 0; frame < frames; frame++) {
      game.step();
      view.update();
    }
  };
  return Object.assign(game, { show, hud: game.world.resource(Hud) });
}

test("bindings follow the game, and text stays text", async () => {
  using game = await pageWith("<p></p><button><i>Heal</i></button>");
  const state = { name: "<b>Ann</b>", health: 0.25 };
  game.hud.text("p", () => state.name);
  game.hud.style("p", "width", () => `${state.health * 100}%`);
  game.hud.show("button", () => state.health < 1);
  game.hud.onClick("button", () => Object.assign(state, { health: 1 }));
  const [line, button] = ["p", "button"].map((name) => document.querySelector(name));
  game.show();
  expect([line.textContent, line.style.width, button.hidden]).toEqual(["<b>Ann</b>", "25%", false]);
  document.querySelector("i").click();
  game.show();
  expect([line.style.width, button.hidden]).toEqual(["100%", true]);
});

test("a faulty binding is reported once, and the others work", async () => {
  using game = await pageWith("<p></p>");
  game.hud.text("#missing", () => 1);
  game.hud.show("p", () => null.length);
  game.hud.text("p", () => "fine");
  game.show(5);
  expect(game.world.log.warnings).toEqual([expect.stringContaining('"#missing"')]);
  expect([game.world.log.errors.length, document.querySelector("p").textContent]).toEqual([
    1,
    "fine",
  ]);
});

test("a label is where its entity projects, and goes behind the camera or with its entity", async () => {
  using game = await pageWith("");
  const { world } = game;
  world.spawn(Camera({ fov: Math.PI / 2 }));
  const label = Label({ text: "<i>Door", offset: [0, 1, 0] });
  const door = world.spawn(label, Transform({ position: [16 / 9, 1, -4] }));
  world.spawn(label, Transform({ position: [0, 0, 4] }));
  game.show();
  const labels = () => [...document.querySelectorAll(".minamo-label")];
  const seen = labels().map(({ textContent, style }) => [
    textContent,
    ...[style.left, style.top].map(Number.parseFloat),
  ]);
  expect(seen).toEqual([["<i>Door", expect.closeTo(62.5), expect.closeTo(25)]]);
  world.destroy(door);
  game.show();
  expect(labels()).toEqual([]);
});

test("statistics and the loading screen come and go", async () => {
  using game = await pageWith("");
  game.world.spawn();
  game.hud.showsStats = true;
  game.show(40);
  expect(document.body.textContent).toMatch(/frames a second +60\n.*entities +1\n/s);
  game.hud.showsStats = false;
  game.show();
  const show = () =>
    showLoadingScreen(document.querySelector("canvas"), game.world.resource(Assets));
  const endAtOnce = show();
  const end = show();
  expect(document.body.textContent).toBe("");
  endAtOnce();
  while (document.body.textContent === "") await Bun.sleep(20);
  expect(document.body.textContent).toBe("Loading");
  end();
  expect(document.body.textContent).toBe("");
});
