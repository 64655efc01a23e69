import type { AnyComponent } from "../../ecs/component.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { BoxLight, CapsuleLight, PointLight, SpotLight, WedgeLight } from "./components.ts";
import type { LightWriter } from "./light-writer.ts";

interface Shape {
  readonly component: AnyComponent;
  /** Compiles the shape's WGSL in. */
  readonly define: string;
  /** Makes the function that packs one light, and says whether it shines. */
  describe(world: World, writer: LightWriter): (entity: Entity) => boolean;
}

/** In the order in which lights are packed, which is that of `LightSummary` in the shaders. */
export const SHAPES: readonly Shape[] = [
  {
    component: PointLight,
    define: "POINT_LIGHTS",
    describe(world, writer) {
      const store = world.store(PointLight);
      return (entity) => writer.setGlow(store, entity);
    },
  },
  {
    component: SpotLight,
    define: "SPOT_LIGHTS",
    describe(world, writer) {
      const store = world.store(SpotLight);
      return (entity) => writer.setGlow(store, entity) && writer.setCone(store, entity);
    },
  },
  {
    component: WedgeLight,
    define: "WEDGE_LIGHTS",
    describe(world, writer) {
      const store = world.store(WedgeLight);
      return (entity) =>
        writer.setGlow(store, entity) &&
        writer.setCone(store, entity) &&
        writer.setSegment(store, entity);
    },
  },
  {
    component: CapsuleLight,
    define: "CAPSULE_LIGHTS",
    describe(world, writer) {
      const store = world.store(CapsuleLight);
      return (entity) => writer.setGlow(store, entity) && writer.setSegment(store, entity);
    },
  },
  {
    component: BoxLight,
    define: "BOX_LIGHTS",
    describe(world, writer) {
      const store = world.store(BoxLight);
      return (entity) => writer.setColor(store, entity) && writer.setBox(store, entity);
    },
  },
];
