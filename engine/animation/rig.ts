import { Armature } from "../assets/armature.ts";
import { type AnyComponent, defineBuiltInComponent } from "../ecs/component.ts";
import type { Entity } from "../ecs/entity.ts";
import { defineExtension } from "../ecs/extension.ts";
import { asset, entityRef, i32, json } from "../ecs/field.ts";
import { defineResource } from "../ecs/resource.ts";
import { nextPowerOfTwo } from "../math/scalar.ts";
import { Transform } from "../transform/transform.ts";
import { PackedArmature } from "./packed-armature.ts";
import { type Address, sharedPoseHeap } from "./pose-heap.ts";
import { RigInstance } from "./rig-instance.ts";

/** A world's poses. */
export class RigPoses {
  readonly heap = sharedPoseHeap();
  /** By entity. */
  readonly instances: (RigInstance | undefined)[] = [];
  /** Every instance's skinning matrices and morph weights, together for one upload. */
  deformation: Address = 0;
  deformationFloats = 0;
  private deformationCapacity = 0;
  private readonly packed = new Map<Armature, PackedArmature>();

  /** Gives the entity an instance of `armature`, or none. */
  assign(entity: Entity, armature: Armature | null): void {
    const old = this.instances[entity];
    if ((old?.armature ?? null) === armature) return;
    if (old) this.release(old);
    // Without holes, the list stays a fast one.
    while (this.instances.length < entity) this.instances.push(undefined);
    this.instances[entity] = armature ? this.instantiate(armature) : undefined;
  }

  /** Gives back what the world still holds of the heap, once its entities are gone. */
  dispose(): void {
    this.heap.free(this.deformation);
    this.deformation = 0;
    this.deformationCapacity = 0;
  }

  private instantiate(armature: Armature): RigInstance {
    const packed = this.packed.get(armature) ?? new PackedArmature(this.heap, armature);
    this.packed.set(armature, packed);
    packed.instanceCount++;
    this.deformationFloats += packed.deformationFloats;
    if (this.deformationFloats > this.deformationCapacity) {
      this.heap.free(this.deformation);
      this.deformationCapacity = nextPowerOfTwo(this.deformationFloats);
      this.deformation = this.heap.allocate(this.deformationCapacity * 4);
    }
    return new RigInstance(this.heap, packed);
  }

  private release({ packed, pose }: RigInstance): void {
    this.heap.free(pose);
    this.deformationFloats -= packed.deformationFloats;
    if (--packed.instanceCount > 0) return;
    packed.free();
    this.packed.delete(packed.armature);
  }
}

export const Poses = defineResource("Poses", () => new RigPoses());

/** The entity has a posable skeleton. `Model` adds this when its file has anything that moves. */
export const Rig = defineBuiltInComponent(
  "Rig",
  { armature: asset(Armature, "Armature") },
  {
    requires: [Transform],
    derived: true,
    onWrite(world, entity): void {
      world.resource(Poses).assign(entity, world.store(Rig).armature[entity]);
    },
    onErase: (world, entity) => world.resource(Poses).assign(entity, null),
  },
);

/** Components that do nothing on an entity with no rig, which is then worth a warning. */
export const RigUsers = defineExtension<AnyComponent>("RigUsers");

/** Sets a model's morph targets by name, overriding its clips. */
export const MorphWeights = defineBuiltInComponent("MorphWeights", {
  weights: json<Record<string, number>>({}),
});

/** Ties the entity's mesh to one of a rig's skins, to some of its morph weights, or to both. */
export const Deformed = defineBuiltInComponent(
  "Deformed",
  {
    rig: entityRef(),
    skin: i32(-1),
    firstMorph: i32(-1),
  },
  { derived: true },
);
