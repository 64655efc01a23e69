import {
  bool,
  defineComponent,
  defineEvent,
  defineScript,
  distanceBetween,
  type Entity,
  entityRef,
  f32,
  findWithin,
  getWorldPosition,
  MeshRenderer,
  PointLight,
  type World,
} from "minamo";
import { playSound } from "minamo/audio";
import { Night } from "./night.ts";

/** Light that ants keep out of. */
export const Ward = defineComponent("Ward", { radius: f32(4.5) });
const WIDEST_WARD = 8;

/** The nearest ward that covers the entity, or would if it were `margin` wider. */
export function wardOver(world: World, entity: Entity, margin = 0): Entity | undefined {
  const near = findWithin(world, getWorldPosition(world, entity), WIDEST_WARD, Ward);
  return near.find(
    (ward) => distanceBetween(world, ward, entity) < world.get(ward, Ward).radius + margin,
  );
}

export const Kindled = defineEvent("Kindled");

export const Lantern = defineScript(
  "Lantern",
  { isLit: bool(), flame: entityRef(), brightness: f32(26) },
  {
    run(self) {
      if (!self.isLit) return;
      self.world.add(self.entity, Ward());
      self.world.set(self.flame, PointLight, { intensity: self.brightness });
      self.world.set(self.flame, MeshRenderer, { glow: 8 });
    },
  },
).on(Kindled, (self) => {
  const { world, flame: entity } = self;
  self.isLit = true;
  world.add(self.entity, Ward());
  world.resource(Night).lanternsLit++;
  self.tween(PointLight, { intensity: self.brightness }, 0.8, { entity, ease: "back" });
  self.tween(MeshRenderer, { glow: 8 }, 0.5, { entity });
  playSound(world, "sounds/ignite.wav", { position: self.position, nearDistance: 6 });
});

/** Nearest first. */
export function darkLanterns(world: World, centre: ArrayLike<number>, radius: number): Entity[] {
  const { isLit } = world.store(Lantern);
  return findWithin(world, centre, radius, Lantern).filter((lantern) => !isLit[lantern]);
}
