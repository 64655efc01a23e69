// Places a first-person camera in every frame, so that looking round never waits for a step.
import { quatn, vec3n } from "wgpu-matrix";
import { SystemSets } from "../../app/systems.ts";
import type { Entity } from "../../ecs/entity.ts";
import { defineResource } from "../../ecs/resource.ts";
import { defineSystem } from "../../ecs/system.ts";
import type { World } from "../../ecs/world.ts";
import { Input } from "../../input/input.ts";
import { clamp, wrapAngle } from "../../math/scalar.ts";
import { decomposeMatrix } from "../../math/trs.ts";
import { getActiveCamera } from "../../render/camera.ts";
import { Transform } from "../../transform/transform.ts";
import { getDisplayedMatrix } from "../../transform/world-space.ts";
import { yawAlong } from "../heading.ts";
import { LONGEST_FRAME, readLook } from "../looking.ts";
import { FirstPersonCamera, type Settings, settingsOf } from "./component.ts";

const PointerClaim = defineResource("PointerClaim", () => ({ isMade: false }));

/** Only as that changes, so that a game may free the pointer for a menu. */
function claimPointer(world: World, isWanted: boolean): void {
  const claim = world.resource(PointerClaim);
  if (isWanted !== claim.isMade) world.resource(Input).wantsPointerLock = isWanted;
  claim.isMade = isWanted;
}

function lookRound(world: World, settings: Settings): void {
  const { sensitivity, invertY } = settings;
  const [right, down] = readLook(world, Math.min(world.time.realDelta, LONGEST_FRAME));
  settings.yaw -= right * sensitivity;
  settings.pitch += down * sensitivity * (invertY ? -1 : 1);
}

function limitLook(settings: Settings): void {
  const { seated, maxYaw, minPitch, maxPitch } = settings;
  const isLimited = seated && maxYaw < Math.PI;
  settings.yaw = isLimited ? clamp(settings.yaw, -maxYaw, maxYaw) : wrapAngle(settings.yaw);
  settings.pitch = clamp(settings.pitch, minPitch, maxPitch);
}

function place(world: World, camera: Entity, settings: Settings): void {
  const { target, offset, forward, seated, yaw, pitch, state } = settings;
  const { alpha } = world.time;
  const shown = decomposeMatrix(getDisplayedMatrix(world, target));
  const [now = offset[1], before = now, turn = 0] = state;
  const height = before + (now - before) * alpha;
  // The platform is drawn with part of its latest turn still to come.
  const heading = seated ? yaw + yawAlong(forward) : yaw - turn * (1 - alpha);
  const look = quatn.fromEuler(-pitch, heading, 0, "yxz");
  const rotation = seated ? quatn.multiply(shown.rotation, look) : look;

  // On foot the eye stays above the target, even if that is a ball that rolls.
  const upright = quatn.fromAxisAngle([0, 1, 0], heading - yawAlong(forward));
  const reach = vec3n.transformQuat(
    [offset[0], height, offset[2]],
    seated ? shown.rotation : upright,
  );
  const position = vec3n.add(shown.position, reach);
  // The transform system reports such a target. The camera waits where it is.
  if (![...position, ...rotation].every(Number.isFinite)) return;
  world.set(camera, Transform, { position, rotation });
}

export const aimFirstPersonCameras = defineSystem({
  name: "aimFirstPersonCameras",
  phase: "pose",
  after: [SystemSets.posing],
  before: ["updateTransforms"],
  query: [FirstPersonCamera, Transform],
  run(world, cameras) {
    const active = getActiveCamera(world);
    let wantsPointer = false;
    for (const camera of cameras) {
      const settings = settingsOf(world, camera);
      if (!settings) continue;
      if (camera === active) wantsPointer = settings.locksPointer;
      if (camera === active && world.time.scale > 0) lookRound(world, settings);
      limitLook(settings);
      world.set(camera, FirstPersonCamera, { yaw: settings.yaw, pitch: settings.pitch });
      place(world, camera, settings);
    }
    claimPointer(world, wantsPointer);
  },
});
