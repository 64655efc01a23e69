// Where a joint is on each of its two ends, from the components alone.
import { vec3n } from "wgpu-matrix";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { chain } from "../../math/rotations.ts";
import type { Vec3 } from "../../math/types.ts";
import { Transform } from "../../transform/transform.ts";
import {
  combinePoses,
  invertPose,
  newPose,
  newStretch,
  type Pose,
  pointOutside,
  readPose,
  rotationOf,
} from "../world-pose.ts";
import type { JointSettings } from "./components.ts";
import { frameTurnOf } from "./kinds.ts";

/** In world space. The world itself, `NO_ENTITY`, is at the origin. */
export function placeOf(world: World, entity: Entity): Pose {
  const pose = newPose();
  return entity && readPose(world, entity, pose) ? pose : newPose();
}

/** A point and an axis of the entity's own space, as a frame in world space. */
function frameOn(world: World, entity: Entity, point: Vec3, axis: Vec3 = [1, 0, 0]): Pose {
  const [pose, stretch] = [newPose(), newStretch()];
  if (!readPose(world, entity, pose, stretch)) return newPose();
  const stretched = (vector: Vec3): Vec3 => vec3n.transformMat4(vector, stretch) as Vec3;
  const turn = chain(rotationOf(pose), frameTurnOf(stretched(axis)));
  return [...pointOutside(pose, stretched(point)), ...turn];
}

export const canBeJoined = (world: World, { other }: JointSettings): boolean =>
  !other || world.has(other, Transform);

export function ownFrameOf(world: World, entity: Entity, { anchor, axis }: JointSettings): Pose {
  return frameOn(world, entity, anchor, axis);
}

/** Where the other end holds it; or would, if they were joined now. */
export function otherFrameOf(world: World, entity: Entity, settings: JointSettings): Pose {
  const { other, otherAnchor, joinedTo, joinedAt, joinedTurn } = settings;
  if (joinedTo !== "nothing") {
    return combinePoses(placeOf(world, other), [...joinedAt, ...joinedTurn]);
  }
  if (otherAnchor) return frameOn(world, other || entity, otherAnchor);
  return ownFrameOf(world, entity, settings);
}

/** The fields that join the two as they stand. */
export function joining(
  world: World,
  entity: Entity,
  settings: JointSettings,
): Partial<JointSettings> {
  const frame = otherFrameOf(world, entity, { ...settings, joinedTo: "nothing" });
  const onOther = combinePoses(invertPose(placeOf(world, settings.other)), frame);
  const distance = vec3n.distance(frame, ownFrameOf(world, entity, settings));
  return {
    joinedTo: settings.other ? "other" : "world",
    joinedAt: onOther.slice(0, 3) as Vec3,
    joinedTurn: rotationOf(onOther) as JointSettings["joinedTurn"],
    ...(settings.length === 0 && { length: distance }),
  };
}
