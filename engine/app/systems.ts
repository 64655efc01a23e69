import type { Reference } from "../ecs/placement.ts";
import { defineResource } from "../ecs/resource.ts";
import { Schedule } from "../ecs/schedule.ts";
import { defineSystemSet, type Phase } from "../ecs/system.ts";

/** The engine's sets of systems. Each has its place whether or not a game uses the feature. */
export const SystemSets = {
  /** `fixedUpdate`, messages and coroutines. */
  scripts: defineSystemSet({ name: "scripts" }),
  /** Navigation meshes follow the scenery, and agents walk. */
  navigation: defineSystemSet({ name: "navigation", phase: "postUpdate", before: ["physics"] }),
  /** Bodies and character controllers move. */
  physics: defineSystemSet({ name: "physics", phase: "postUpdate" }),
  /** Bipeds steer and plant their feet, and animation graphs advance. */
  characters: defineSystemSet({ name: "characters", phase: "postUpdate", after: ["physics"] }),
  /** Follow cameras catch up with their targets. */
  cameras: defineSystemSet({ name: "cameras", phase: "postUpdate", after: ["physics"] }),
  /** The step's changes are found. */
  changes: defineSystemSet({ name: "changes", phase: "stepEnd" }),
  /** Rigs are posed for drawing. */
  posing: defineSystemSet({ name: "posing", phase: "pose" }),
  /** World matrices are worked out for drawing. */
  transforms: defineSystemSet({ name: "transforms", phase: "pose", after: ["posing"] }),
  /** Views are added, once the camera's is known and before any is culled. */
  views: defineSystemSet({
    name: "views",
    phase: "render",
    after: ["aimCameraView"],
    before: ["cullViews"],
  }),
} as const;

const { scripts, physics, characters, cameras, changes, posing, transforms, views } = SystemSets;

/** Games place their systems by these names, so each must be known while its plugin is absent. */
export const BUILT_IN_SYSTEMS: Record<Phase, readonly Reference[]> = {
  input: ["readFrameInput", "evictUnusedAssets"],
  preUpdate: ["noteTeleports", "rememberTransforms", "readStepInput"],
  update: [scripts, "stepScripts", "touchBlocks"],
  postUpdate: [
    ...["advanceAnimators", "streamVoxels"],
    ...[SystemSets.navigation, "buildNavMeshes", "moveAgents"],
    ...[physics, "prepareRagdolls", "stepPhysics", "followRagdolls"],
    ...[characters, "steerBipeds", "advanceGraphs", "plantFeet"],
    ...[cameras, "followCameras", "carryFirstPersonCameras"],
  ],
  stepEnd: [changes, "findChanges", "findMoved"],
  frame: [
    ...["findMovingTransforms", "resumeFrameInput", "syncModels", "checkSkeletons"],
    ...[
      "updateScripts",
      "placeNewFollowCameras",
      "traceColliders",
      "traceNavigation",
      "showVoxels",
    ],
  ],
  pose: [
    ...[posing, "poseRigs", "placeSockets"],
    ...["orbitCameras", "flyCameras", "aimFirstPersonCameras", "aimSkyLights"],
    ...[transforms, "updateTransforms", "mixAudio"],
  ],
  render: [
    ...["aimCameraView", "findHidden", "collectReflectors", "collectRenderables"],
    ...[views, "collectReflectionPlanes"],
    ...[
      "cullViews",
      "hideOwnBodies",
      "collectLights",
      "findCasters",
      "fitSunShadows",
      "fitLocalShadows",
    ],
    ...["findSurroundings", "collectWaterBodies", "collectOutlines", "checkCameraEffects"],
  ],
};

export const Systems = defineResource("Systems", (world) => new Schedule(world, BUILT_IN_SYSTEMS));
