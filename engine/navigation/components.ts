import { type AnyComponent, defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import { bool, type Field, f32, oneOf, parseNumbers, text, vec3f } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import type { World } from "../ecs/world.ts";
import type { Numbers, Vec3 } from "../math/types.ts";
import { layers } from "../physics/components.ts";
import { Transform } from "../transform/transform.ts";

/** An agent's radius and height, and those of the agents that a mesh is for. */
export const BUILD = {
  radius: f32(0.3, { min: 0.01, max: 100 }),
  height: f32(1.8, { min: 0.02, max: 1e3 }),
};

const sides: Field<Vec3, Numbers, Float32Array> = {
  ...vec3f(),
  expected: "3 numbers from 0 to 1e7",
  parse(input) {
    const parts = parseNumbers(input, 3);
    return parts?.every((part) => part >= 0 && part <= 1e7) ? parts : undefined;
  },
};

export const NavigationEdits = defineResource("NavigationEdits", () => ({
  /** Something that shapes the meshes has been written or removed since they last looked. */
  hasAny: true,
  /** Those written since the last step. A running system's new ones are in no query yet. */
  written: new Set<Entity>(),
}));

export function noteEdit(world: World): void {
  world.resource(NavigationEdits).hasAny = true;
}

const shaping = {
  requires: [Transform],
  onErase: noteEdit,
  onWrite(world: World, entity: Entity): void {
    noteEdit(world);
    world.resource(NavigationEdits).written.add(entity);
  },
};

/** Each hears at once that a NavMesh was written, so that `app.ready()` waits for its file. */
export const MeshWriteListeners = defineExtension<(entity: Entity) => void>("MeshWriteListeners");

export const NavMesh = defineBuiltInComponent(
  "NavMesh",
  {
    ...BUILD,
    stepHeight: f32(0.35, { min: 0, max: 1e3 }),
    maxSlope: f32(0.8, { min: 0, max: 1.4 }),
    /** The sides of a box about the entity, to which the mesh keeps. A side of 0 has no limit. */
    size: sides,
    /** The layers whose colliders do not count. */
    ignores: layers.ignores,
    /** How finely the scenery is sampled, in metres. At 0 it is a third of the radius. */
    cellSize: f32(0, { min: 0, max: 100 }),
    /** The side of the squares that are built, and built again, one at a time. */
    tileSize: f32(8, { min: 0.1, max: 1e4 }),
    /** A file from `minamo bake`, which spares building the tiles as the game loads. */
    src: text(),
  },
  {
    ...shaping,
    onWrite(world, entity): void {
      shaping.onWrite(world, entity);
      for (const listener of world.extensions(MeshWriteListeners)) listener(entity);
    },
  },
);

export const NavObstacle = defineBuiltInComponent(
  "NavObstacle",
  {
    shape: oneOf("box", "cylinder"),
    /** Left at 0, it takes the outline of the entity's colliders or, lacking those, its meshes. */
    size: sides,
    offset: vec3f(),
    /** A finite cost does not block: a metre through it counts as that many. */
    cost: f32(Infinity, { min: 1 }),
  },
  shaping,
);

export const NavLink = defineBuiltInComponent(
  "NavLink",
  {
    /** In the entity's own space. The link begins at its origin. */
    end: vec3f([0, 0, 2]),
    twoWay: bool(true),
    /** Agents use it only while this is set. */
    enabled: bool(true),
    /** Metres by which an agent's arc rises over the higher end. At 0 it goes straight. */
    jumpHeight: f32(0.5, { min: 0, max: 1e3 }),
  },
  shaping,
);

/** Whether the entity is alive, and has a place in the world. */
export const isPlaced = (world: World, entity: Entity): boolean =>
  world.isAlive(entity) && world.has(entity, Transform);

/** The entities that have one of the components above at this very moment. */
export function holdersOf(world: World, component: AnyComponent): Entity[] {
  const candidates = new Set(world.query(component)).union(world.resource(NavigationEdits).written);
  return [...candidates].filter((each) => isPlaced(world, each) && world.has(each, component));
}
