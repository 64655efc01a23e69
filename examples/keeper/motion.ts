import type { Vec3 } from "minamo";
import { SIDES } from "./skeleton.ts";

export interface Pose {
  /** Angles about X, Y and Z. A positive X swings a hanging limb backwards. */
  angles: Record<string, Vec3>;
  /** The hips' height above their rest. */
  lift: number;
  blink?: number;
}

export interface Motion {
  name: string;
  duration: number;
  /** `phase` runs from 0 to 2π over the clip. */
  poseAt(phase: number): Pose;
}

const { sin, cos, max, PI } = Math;

/** Both gaits put the left foot forward at the same phase, so that they blend. */
function gait(phase: number, vigour: number): Pose {
  const angles: Pose["angles"] = {
    Hips: [0.12 * vigour, -0.12 * sin(phase), 0],
    Spine: [0.04 + 0.1 * vigour, 0.2 * sin(phase), 0],
    Chest: [0, 0.06 * sin(phase), 0],
    Head: [-0.16 * vigour + 0.03 * cos(2 * phase), -0.13 * sin(phase), 0],
    Antenna: [-0.3 * vigour - 0.16 * cos(2 * phase - 1), 0, 0],
  };
  for (const [side, x] of SIDES) {
    const swing = sin(phase) * x;
    const recovery = max(0, cos(phase + 0.5) * x);
    const thigh = -(0.45 + 0.4 * vigour) * swing - 0.12 - 0.3 * vigour;
    const knee = 0.15 + 0.3 * vigour + (0.85 + 0.65 * vigour) * recovery ** 1.5;
    angles[`${side}UpLeg`] = [thigh, 0, 0];
    angles[`${side}Leg`] = [knee, 0, 0];
    angles[`${side}Foot`] = [-(thigh + knee) * 0.6, 0, 0];
    angles[`${side}Arm`] = [(0.5 + 0.4 * vigour) * swing, 0, (0.14 + 0.1 * vigour) * x];
    angles[`${side}ForeArm`] = [-0.35 - 1.05 * vigour + 0.2 * swing, 0, 0];
  }
  return { angles, lift: -0.018 + (0.016 - 0.045 * vigour) * cos(2 * phase) };
}

function idle(phase: number): Pose {
  const breath = sin(2 * phase);
  const angles: Pose["angles"] = {
    Chest: [0.025 * breath, 0.06 * sin(phase), 0],
    Head: [-0.03 * breath, 0.3 * sin(phase), 0.05 * sin(phase)],
    Antenna: [0.08 * sin(2 * phase - 1), 0, -0.1 * sin(phase - 1)],
  };
  for (const [side, x] of SIDES) {
    angles[`${side}Arm`] = [0, 0, (0.17 + 0.025 * breath) * x];
    angles[`${side}ForeArm`] = [-0.25 - 0.04 * breath, 0, 0];
  }
  return { angles, lift: 0, blink: max(0, 1 - Math.abs(phase - PI) / 0.2) };
}

function wave(phase: number): Pose {
  const pose = idle(0);
  pose.angles.Spine = [0, 0, -0.1];
  pose.angles.Head = [0, 0, -0.12 + 0.04 * sin(phase)];
  pose.angles.RightArm = [-0.25, 0, -1.85];
  pose.angles.RightForeArm = [0, 0, -0.65 + 0.45 * sin(2 * phase)];
  return pose;
}

export const MOTIONS: Motion[] = [
  { name: "Idle", duration: 4, poseAt: idle },
  { name: "Walk", duration: 0.9, poseAt: (phase) => gait(phase, 0) },
  { name: "Run", duration: 0.6, poseAt: (phase) => gait(phase, 1) },
  { name: "Wave", duration: 1.2, poseAt: wave },
];
