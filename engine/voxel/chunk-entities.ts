// The entities of a built chunk.

import { Material } from "../assets/material.ts";
import { Mesh } from "../assets/mesh.ts";
import { boxMesh } from "../assets/primitives.ts";
import type { ComponentValue } from "../ecs/component.ts";
import type { Entity, EntityRef } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import type { World } from "../ecs/world.ts";
import type { Vec3 } from "../math/types.ts";
import { Collider, PhysicsUse } from "../physics/components.ts";
import { Unsaved } from "../scene/files/components.ts";
import { MeshRenderer } from "../scene/mesh-renderer.ts";
import { Parent } from "../transform/hierarchy.ts";
import { Transform } from "../transform/transform.ts";
import type { BlockType, BlockTypes } from "./blocks.ts";
import type { BuiltChunk } from "./build-chunk.ts";
import type { ChunkPlace } from "./chunk-plan.ts";

const LAMP_GLOW = 1.8;
/** Of a cell, by which water reaches under its smoothed shore. */
const SHORE_REACH = 0.5;

export interface Chunk extends ChunkPlace {
  readonly built: BuiltChunk;
  /** Missing if there is nothing to see. */
  readonly ref: EntityRef | undefined;
  /** Of its mesh, here and on the GPU. */
  readonly bytes: number;
}

/** What a chunk's entities get in a world that is drawn. */
export interface ChunkLooks {
  materialOf(blocks: BlockTypes): Material;
  lamp(type: BlockType): ComponentValue[];
  water(): ComponentValue[];
}

export const ChunkLookers = defineExtension<ChunkLooks>("ChunkLookers");

export class ChunkEntities {
  private readonly looks: ChunkLooks | undefined;
  private readonly material: Material | undefined;
  private readonly lamp = {
    mesh: boxMesh({ width: 1.02, height: 1.02, depth: 1.02 }),
    material: new Material({ unlit: true }),
  };
  /** By height, and by whether it is near. */
  private readonly waters = new Map<string, EntityRef>();

  /** `toWorld` takes blocks to world space. */
  constructor(
    private readonly world: World,
    private readonly blocks: BlockTypes,
    private readonly toWorld: (block: Vec3) => Vec3,
  ) {
    this.looks = world.extensions(ChunkLookers).at(-1);
    this.material = this.looks?.materialOf(blocks);
  }

  spawn(place: ChunkPlace, built: BuiltChunk): Chunk {
    const { world, material } = this;
    const { mesh: data, lamps } = built;
    const bytes = 2 * Object.values(data).reduce((sum, { byteLength }) => sum + byteLength, 0);
    if (bytes === 0 && lamps.length === 0) return { ...place, built, bytes, ref: undefined };
    const mesh = new Mesh({ name: `chunk ${place.key}`, ...data });
    const entity = world.spawn(
      Unsaved(),
      Transform({ position: this.toWorld(place.corner) }),
      MeshRenderer({ mesh, material }),
    );
    const types = Object.values(this.blocks);
    for (let at = 0; at < lamps.length; at += 4) {
      const type = types[lamps[at + 3] - 1];
      const { color, shape } = type;
      const position = lamps.slice(at, at + 3).map((part) => part + 0.5);
      const look =
        shape === "cube" ? [MeshRenderer({ ...this.lamp, tint: color, glow: LAMP_GLOW })] : [];
      world.spawn(
        Parent({ entity }),
        Transform({ position }),
        ...(this.looks?.lamp(type) ?? []),
        ...look,
      );
    }
    return { ...place, built, bytes, ref: world.ref(entity) };
  }

  /** Only in a game that has physics. */
  setSolid({ ref, built }: Chunk, isSolid: boolean): void {
    const { world } = this;
    if (!ref?.alive || built.surfaceCount === 0 || !world.resource(PhysicsUse).isInUse) return;
    if (!isSolid) world.remove(ref.entity, Collider);
    else if (!world.has(ref.entity, Collider)) {
      const mesh = new Mesh({
        positions: built.mesh.positions,
        indices: built.mesh.indices.subarray(0, built.surfaceCount),
      });
      world.add(ref.entity, Collider({ shape: "mesh", mesh }));
    }
  }

  /** Chunks share their water, so that its ripples run on across their borders. */
  showWater(chunks: Iterable<Chunk>): void {
    const { world, waters } = this;
    const sheets = new Map<string, { height: number; positions: number[] }>();
    for (const { corner, step, built } of chunks) {
      const [left, bottom, back] = this.toWorld(corner);
      for (let at = 0; at < built.water.length; at += 4) {
        const [x, y, z, length] = built.water.slice(at, at + 4);
        const key = `${bottom + y} ${step > 2}`;
        const sheet = sheets.get(key) ?? { height: bottom + y, positions: [] };
        sheets.set(key, sheet);
        const [x0, x1] = [left + x - SHORE_REACH * step, left + x + length + SHORE_REACH * step];
        const [z0, z1] = [back + z - SHORE_REACH * step, back + z + (1 + SHORE_REACH) * step];
        sheet.positions.push(x0, 0, z0, x0, 0, z1, x1, 0, z1, x0, 0, z0, x1, 0, z1, x1, 0, z0);
      }
    }
    for (const [key, { entity }] of waters) {
      if (sheets.has(key)) continue;
      world.destroy(entity);
      waters.delete(key);
    }
    for (const [key, { height, positions }] of sheets) {
      if (!waters.get(key)?.alive)
        waters.set(key, world.ref(world.spawn(Unsaved(), ...(this.looks?.water() ?? []))));
      // It lies a little low, so that it never shares a plane with level ground.
      const placed = Transform({ position: [0, height - 0.15, 0] });
      world.add(
        waters.get(key)?.entity as Entity,
        placed,
        MeshRenderer({ mesh: new Mesh({ name: "water", positions }) }),
      );
    }
  }
}
