import {
  defineScript,
  distanceBetween,
  type Entity,
  f32,
  findByName,
  getWorldPosition,
  Label,
  Name,
  oneOf,
  type SelfOf,
  saveGame,
  setParameter,
  vec3,
  type World,
} from "minamo";
import { playSound } from "minamo/audio";
import { NavAgent } from "minamo/navigation";
import { Figure } from "./figure.ts";
import { lamplighterOf } from "./lamplighter.ts";
import { darkLanterns } from "./lanterns.ts";
import { Bitten, Prey } from "./messages.ts";
import { isPlaying, Night, VILLAGER_COUNT } from "./night.ts";
import { halt, VILLAGER_GAIT, walkTo } from "./walking.ts";

export const CHECKPOINT = "checkpoint";
/** Nobody leaves a hiding place while a lantern within this many metres is dark. */
export const FEARED_DISTANCE = 22;
const MEETING_DISTANCE = 3;
const BOARDING_DISTANCE = 5.5;
const SPEED = 3.3;

export const Villager = defineScript(
  "Villager",
  {
    state: oneOf("hiding", "following", "scared", "safe"),
    /** Seconds before someone who was bitten will get up. */
    fright: f32(0, { min: 0 }),
  },
  {
    requires: [Figure, NavAgent, Label],
    start(self) {
      self.set(Label, { offset: [0, 2.1, 0], className: "speech" });
      self.set(NavAgent, VILLAGER_GAIT);
    },
    run: (self) => self.every(0.3, () => BEHAVIOURS[self.state](self)),
    fixedUpdate(self, delta) {
      self.fright -= delta;
    },
  },
).on(Bitten, (self) => {
  become(self, "scared");
  self.fright = 3;
  halt(self.world, self.entity);
});

type Self = SelfOf<typeof Villager>;

export function villagersWho(world: World, ...states: Self["state"][]): Entity[] {
  return world.query(Villager).filter((each) => states.includes(world.store(Villager).state[each]));
}

function become(self: Self, state: Self["state"]): void {
  self.state = state;
  if (state === "following") self.world.add(self.entity, Prey());
  else self.world.remove(self.entity, Prey);
}

function show(self: Self, text: string, pose?: "cowering" | "waving"): void {
  self.set(Label, { text: isPlaying(self.world) ? text : "" });
  for (const name of ["cowering", "waving"])
    setParameter(self.world, self.entity, name, name === pose);
}

const distanceToHelp = ({ world, entity }: Self): number =>
  distanceBetween(world, entity, lamplighterOf(world));

function hide(self: Self): void {
  const { world } = self;
  const dark = darkLanterns(world, self.position, FEARED_DISTANCE).length;
  const distance = distanceToHelp(self);
  const isBusy = villagersWho(world, "following", "scared").length > 0;
  if (distance > FEARED_DISTANCE)
    show(self, isBusy ? "" : `Help! ${Math.round(distance)} m`, "cowering");
  else if (dark > 0)
    show(self, `Too dark! Light ${dark} more lantern${dark > 1 ? "s" : ""}`, "cowering");
  else if (isBusy) show(self, "I'll wait my turn", "waving");
  else if (distance > MEETING_DISTANCE) show(self, self.get(Name).value, "waving");
  else become(self, "following");
}

function follow(self: Self): void {
  const { world, entity } = self;
  const distance = distanceToHelp(self);
  show(self, distance > 12 ? "Wait for me!" : "");
  if (distance < 2) halt(world, entity);
  else
    walkTo(world, entity, getWorldPosition(world, lamplighterOf(world)), Math.min(SPEED, distance));
  if (distanceBetween(world, entity, findByName(world, "Jetty")) < BOARDING_DISTANCE) board(self);
}

function board(self: Self): void {
  const { world } = self;
  const night = world.resource(Night);
  const jetty = getWorldPosition(world, findByName(world, "Jetty"));
  become(self, "safe");
  walkTo(world, self.entity, vec3.add(jetty, [0.5, 0, night.rescued * 0.9 - 1.8]), 1.3);
  night.rescued++;
  playSound(world, "sounds/rescue.wav");
  if (night.rescued < VILLAGER_COUNT && isPlaying(world)) saveGame(world, CHECKPOINT);
}

const BEHAVIOURS: Record<Self["state"], (self: Self) => void> = {
  hiding: hide,
  following: follow,
  scared(self) {
    show(self, "Come back for me!", "cowering");
    if (self.fright === 0 && distanceToHelp(self) < MEETING_DISTANCE) become(self, "following");
  },
  safe: (self) => show(self, ""),
};
