import { quatn, vec3n } from "wgpu-matrix";
import { Pose } from "../../animation/pose.ts";
import { poseFromClips, poseRig } from "../../animation/posing.ts";
import { Poses } from "../../animation/rig.ts";
import type { RigInstance } from "../../animation/rig-instance.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { chain } from "../../math/rotations.ts";
import { decomposeMatrix } from "../../math/trs.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { type Pose as Place, pointOutside, rotationOf } from "../world-pose.ts";
import { partsOf, Ragdoll, RagdollPart } from "./components.ts";
import { type Part, type Plan, planOf } from "./plan.ts";

/** One entity's ragdoll, as it now is. It holds no state of its own. */
export class Doll {
  readonly plan: Plan;
  /** The entities of the parts that it has, each after its parent. */
  readonly entities = new Map<Part, Entity>();

  private constructor(
    readonly world: World,
    readonly entity: Entity,
    readonly rig: RigInstance,
  ) {
    this.plan = planOf(world, entity, rig.armature, world.store(Ragdoll).bones[entity]);
    const { name } = world.store(RagdollPart);
    const own = partsOf(world, entity);
    for (const part of this.plan.parts) {
      const found = own.find((each) => name[each] === part.name);
      if (found) this.entities.set(part, found);
    }
  }

  /** Undefined while its model loads. It throws if that is no humanoid. */
  static of(world: World, entity: Entity): Doll | undefined {
    const rig = world.resource(Poses).instances[entity];
    return rig && new Doll(world, entity, rig);
  }

  /** Metres in a unit of the model. */
  get scale(): number {
    const { scale } = decomposeMatrix(getWorldMatrix(this.world, this.entity));
    if (!scale.every((part) => part > 0))
      throw new Error("its scale must be above 0 on every axis.");
    return Math.cbrt(scale[0] * scale[1] * scale[2]);
  }

  /** As it is seen, with all that edits it. */
  shownPose(): Pose {
    poseRig(this.world, this.entity, this.rig, 1);
    return this.heldPose();
  }

  /** As its clips have it, at `alpha` through the latest step. */
  animatedPose(alpha = 1): Pose {
    poseFromClips(this.world, this.entity, this.rig, alpha);
    return this.heldPose();
  }

  /** Where each part is in world space, for a pose of the model. */
  placesIn(pose: Pose): Map<Part, Place> {
    const matrix = getWorldMatrix(this.world, this.entity);
    const { rotation } = decomposeMatrix(matrix);
    const placeOf = (part: Part): Place => [
      ...vec3n.transformMat4(pose.position(part.row), matrix),
      ...quatn.normalize(chain(rotation, this.plan.frameIn(pose, part))),
    ];
    return new Map(this.plan.parts.map((part) => [part, placeOf(part)]));
  }

  destroyParts(): void {
    for (const part of partsOf(this.world, this.entity)) this.world.destroy(part);
    this.entities.clear();
  }

  private heldPose(): Pose {
    return new Pose(this.rig.armature.skeleton).load(this.rig.localPose());
  }
}

/** The middle of a part's capsule, with the part at `place`. */
export const centreOf = ({ capsule }: Part, place: Place, scale: number): number[] =>
  pointOutside(place, vec3n.scale(capsule.centre, scale));

/** A part's rotation in its parent's frame. */
export const turnBetween = (parent: Place, child: Place): number[] =>
  chain(quatn.conjugate(rotationOf(parent)), rotationOf(child));
