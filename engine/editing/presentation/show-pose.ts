import type { Pose } from "../../animation/pose.ts";
import { Poses } from "../../animation/rig.ts";
import { Systems } from "../../app/systems.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import type { World } from "../../ecs/world.ts";

const ShownPoses = defineResource("ShownPoses", (world) => {
  const shown = new Map<Entity, Pose>();
  world.resource(Systems).add({
    name: "showPoses",
    phase: "pose",
    after: ["poseRigs"],
    before: ["placeSockets"],
    run() {
      const { instances, deformation } = world.resource(Poses);
      for (const [entity, pose] of shown) {
        const rig = instances[entity];
        if (rig?.armature.skeleton !== pose.skeleton) continue;
        rig.replacePose(pose.local);
        rig.writeDeformation(deformation + rig.deformationOffset * 4);
      }
    },
  });
  return shown;
});

/** Draws the entity's model in `pose`, whatever its clips say, until called without one. */
export function showPose(world: World, entity: Entity, pose?: Pose): void {
  if (pose) world.resource(ShownPoses).set(entity, pose);
  else world.resource(ShownPoses).delete(entity);
}
