import {
  definePlugin,
  distanceBetween,
  findByName,
  getWorldPosition,
  Hud,
  Label,
  Name,
  type World,
} from "minamo";
import { Ant } from "./ants.ts";
import { Kindle, Sneak, Throw } from "./controls.ts";
import {
  LANTERN_REACH,
  Lamplighter,
  lamplighterOf,
  MOST_HEALTH,
  MOST_POTS,
} from "./lamplighter.ts";
import { darkLanterns } from "./lanterns.ts";
import { screenOf } from "./menus.ts";
import { hourOf, isPlaying, Night, SECONDS_TO_DAWN, VILLAGER_COUNT } from "./night.ts";
import { isWading } from "./river.ts";
import { keyOf } from "./settings.ts";
import { villagersWho } from "./villagers.ts";

const ENDINGS: Record<string, [heading: string, text: string]> = {
  won: ["All aboard", "The boat slips out through the water gate, with everyone safe."],
  bitten: ["The lamp goes out", "The ants were too many. Keep to the light."],
  dawn: ["Dawn", "By day no lantern holds them back, and the boat could not wait."],
};

const marks = (count: number, most: number, full: string, empty: string): string =>
  full.repeat(count) + empty.repeat(most - count);

function clockOf(seconds: number): string {
  const minutes = Math.floor(hourOf(seconds) * 60);
  return `${Math.floor(minutes / 60) || 12}:${String(minutes % 60).padStart(2, "0")}`;
}

/** The most pressing thing to know. */
function hintOf(world: World): string {
  const night = world.resource(Night);
  const position = getWorldPosition(world, lamplighterOf(world));
  const { pots, health } = world.get(lamplighterOf(world), Lamplighter);
  const [follower] = villagersWho(world, "following");
  const isHunted = world.query(Ant).some((ant) => world.store(Ant).state[ant] === "chase");
  if (darkLanterns(world, position, LANTERN_REACH).length > 0)
    return `Hold ${keyOf(world, Kindle)} to light the lantern`;
  if (isHunted && pots > 0 && night.potsThrown < 2)
    return `Run for the light, or press ${keyOf(world, Throw)} to throw a fire pot`;
  if (health < 2) return "Rest under a lit lantern to heal";
  if (isWading(world, position)) return "Steps along the quay lead out of the river";
  if (follower) return `Lead ${world.get(follower, Name).value} to the boat`;
  if (night.seconds < 12) return "Five villagers are stranded. Bring them to the boat before dawn";
  if (night.seconds < 24) return `Ants hear running feet. Hold ${keyOf(world, Sneak)} to sneak`;
  if (SECONDS_TO_DAWN - night.seconds < 90) return "The sky is paling. Hurry!";
  return pots === 0 ? "Crates hold more fire pots" : "";
}

function pointToBoat(world: World): void {
  const jetty = findByName(world, "Jetty");
  const isLeading = isPlaying(world) && villagersWho(world, "following").length > 0;
  const text = isLeading
    ? `Boat ${Math.round(distanceBetween(world, jetty, lamplighterOf(world)))} m`
    : "";
  world.add(jetty, Label({ text, offset: [0, 2.5, 0], className: "goal" }));
}

export const hudPlugin = definePlugin((app) => {
  const { world } = app;
  const [hud, night] = [world.resource(Hud), world.resource(Night)];
  const hero = () => world.get(lamplighterOf(world), Lamplighter);
  app.addSystem({ name: "pointToBoat", phase: "frame", run: pointToBoat });

  hud.show("#status", () => screenOf(world) === undefined);
  hud.text("#health", () => marks(Math.floor(hero().health), MOST_HEALTH, "♥", "♡"));
  hud.text("#pots", () => marks(hero().pots, MOST_POTS, "●", "○"));
  hud.text("#rescued", () => `${night.rescued} of ${VILLAGER_COUNT}`);
  hud.text("#clock", () => clockOf(night.seconds));
  hud.style("#night", "--share", () => (night.seconds / SECONDS_TO_DAWN).toFixed(2));
  hud.style("#kindling", "--share", () => hero().kindling.toFixed(2));
  hud.style("#hurt", "opacity", () => Math.max(0, hero().safety - 0.7).toFixed(2));
  hud.text("#hint", hintOf);
  hud.text("#end h1", () => ENDINGS[night.outcome]?.[0] ?? "");
  hud.text("#story", () => ENDINGS[night.outcome]?.[1] ?? "");
  hud.text(
    "#tally",
    () =>
      `${night.rescued} rescued and ${night.lanternsLit} lanterns lit by ${clockOf(night.seconds)}`,
  );
  hud.touchControls({ TouchC: "Light", TouchB: "Throw", TouchA: "Jump" });
});
