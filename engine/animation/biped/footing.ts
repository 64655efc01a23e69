// Feet are placed in fixed steps, and the legs are bent to them for every pose.

import { mat4, quatn, vec3n } from "wgpu-matrix";
import type { Armature } from "../../assets/armature.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { across, swing, unit, type Vector } from "../../math/rotations.ts";
import type { Vec3 } from "../../math/types.ts";
import { getWorldMatrix } from "../../transform/world-space.ts";
import { scratchPoseOf } from "../edit-pose.ts";
import { matrixAt, type PoseEdit } from "../ik/goals.ts";
import { solveTwoBone } from "../ik/two-bone.ts";
import type { RigInstance } from "../rig-instance.ts";
import { Biped, type Foothold, groundUnder } from "./components.ts";
import { bipedGaits } from "./steering.ts";

const UP = [0, 1, 0];
/** As parts of the leg's length: how far a planted foot is held back, and the deepest step. */
const MOST_HOLD = 0.3;
const MOST_STEP = 0.6;
/** Likewise: a standing foot that is farther than this from its place steps back to it. */
const MOST_STRAY = 0.06;
/** Leg lengths a second: a foot that gains on the body faster than this is taking a step. */
const LEAST_SWING = 0.15;
/** Per second: how quickly a lifted foot rejoins its clip, and meets ground that falls or rises. */
const RELEASE = 14;
const FALLING = 25;
const RISING = 60;

function newFoothold(height: number): Foothold {
  return {
    lock: null,
    lead: null,
    lift: 0,
    isSettling: false,
    shift: [0, 0, 0],
    previousShift: [0, 0, 0],
    height,
    normal: [...UP],
  };
}

/** Holds a foot that is down where it landed, or drags it if the body has gone too far. */
function hold(foot: Foothold, ankle: Vector, most: number): void {
  const [x, z] = foot.lock ?? [ankle[0] + foot.shift[0], ankle[2] + foot.shift[2]];
  const kept = Math.min(1, most / Math.hypot(x - ankle[0], z - ankle[2]));
  foot.shift[0] = (x - ankle[0]) * kept;
  foot.shift[2] = (z - ankle[2]) * kept;
  foot.lock = [ankle[0] + foot.shift[0], ankle[2] + foot.shift[2]];
}

/** `rig` holds the pose that the clips alone give. */
export function placeFeet(world: World, entity: Entity, rig: RigInstance): void {
  const { legs, plantedBelow, body } = bipedGaits(world, entity, rig.armature);
  const feet = world.store(Biped).feet[entity];
  const matrix = getWorldMatrix(world, entity);
  const legLength = body.legLength * mat4.getScaling(matrix)[1];
  const floor = matrix[13];
  const isStanding = world.store(Biped).speed[entity] === 0;
  const pose = scratchPoseOf(rig.packed).load(rig.localPose());
  const closing = (rate: number): number => 1 - Math.exp(-rate * world.time.delta);

  for (const [side, { end }] of legs.entries()) {
    feet[side] ??= newFoothold(floor);
    const foot = feet[side];
    const ankle = vec3n.transformMat4(pose.position(end), matrix);
    foot.previousShift = [...foot.shift];
    const lead = vec3n.dot(pose.position(end), body.forward) / body.legLength;
    const isSwinging = lead - (foot.lead ?? lead) > LEAST_SWING * world.time.delta;
    const lowness = (plantedBelow - pose.position(end)[1]) / body.legLength;
    foot.lead = lead;
    const wasTeleported =
      foot.lock && Math.hypot(foot.lock[0] - ankle[0], foot.lock[1] - ankle[2]) > legLength;
    if (wasTeleported) Object.assign(foot, newFoothold(floor));
    const stray = Math.hypot(foot.shift[0], foot.shift[2]);
    const mayStep = isStanding && !feet[1 - side]?.isSettling;
    foot.isSettling = mayStep && stray > legLength * MOST_STRAY * (foot.isSettling ? 0.1 : 1);

    // A foot that moves is lifted clear, or it would skate.
    const clearance = Math.max(0, lowness * legLength);
    const isStepping = isSwinging || foot.isSettling;
    foot.lift += ((isStepping ? clearance : 0) - foot.lift) * closing(RISING);
    if (lowness > 0 && !isStepping) {
      hold(foot, ankle, legLength * MOST_HOLD);
    } else {
      foot.lock = null;
      vec3n.scale(foot.shift, 1 - closing(RELEASE), foot.shift);
    }

    const point: Vec3 = [ankle[0] + foot.shift[0], ankle[1], ankle[2] + foot.shift[2]];
    const hit = groundUnder(world, point);
    const isInReach = (height: number): boolean => Math.abs(height - floor) < legLength * MOST_STEP;
    const { height, normal = UP } = hit && isInReach(hit.height) ? hit : { height: floor };
    if (!isInReach(foot.height)) foot.height = height;
    foot.height += (height - foot.height) * closing(height > foot.height ? RISING : FALLING);
    foot.normal = unit(vec3n.lerp(foot.normal, Array.from(normal), closing(FALLING)));
    foot.shift[1] = foot.height + foot.lift - floor;
  }
}

/** The pelvis sinks until both legs reach, and the soles lie along the ground. */
export function footingEdit(
  world: World,
  entity: Entity,
  armature: Armature,
  alpha: number,
): PoseEdit {
  const { legs, body } = bipedGaits(world, entity, armature);
  const feet = world.store(Biped).feet[entity];
  const modelFromWorld = mat4.inverse(matrixAt(world, entity, alpha));
  const inModel = (vector: Vector): Vector => vec3n.transformMat4Upper3x3(vector, modelFromWorld);
  return (pose) => {
    if (feet.length < legs.length || !modelFromWorld.every(Number.isFinite)) return;
    const shifts = feet.map(({ previousShift, shift }) =>
      inModel(vec3n.lerp(previousShift, shift, alpha)),
    );
    const ankles = legs.map(({ end }, side) => vec3n.add(pose.position(end), shifts[side]));
    const soles = legs.map(({ end }) => [...pose.rotation(end)]);
    const lifts = legs.map(({ root, length }, side) => {
      const reach = vec3n.subtract(pose.position(root), ankles[side]);
      const headroom = Math.sqrt(Math.max(0, length ** 2 - vec3n.lengthSq(across(reach, UP))));
      return Math.min(shifts[side][1], headroom - reach[1]);
    });
    pose.setPosition(body.hips, vec3n.addScaled(pose.position(body.hips), UP, Math.min(...lifts)));

    for (const [side, leg] of legs.entries()) {
      const { root, middle, end } = leg;
      const knee = vec3n.addScaled(pose.position(middle), body.forward, leg.length);
      solveTwoBone(pose, { root, middle, end, target: ankles[side], pole: knee });
      pose.setRotation(
        end,
        quatn.multiply(swing(UP, unit(inModel(feet[side].normal))), soles[side]),
      );
    }
  };
}
