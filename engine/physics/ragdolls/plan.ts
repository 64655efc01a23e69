import { quatn, vec3n } from "wgpu-matrix";
import type { Pose } from "../../animation/pose.ts";
import type { BoneMap } from "../../animation/retarget/bones.ts";
import type { Humanoid } from "../../animation/retarget/humanoid.ts";
import { turnOf } from "../../animation/retarget/limb.ts";
import { findStanding } from "../../animation/retarget/standing.ts";
import type { Armature } from "../../assets/armature.ts";
import type { Entity } from "../../ecs/entity.ts";
import type { World } from "../../ecs/world.ts";
import { chain, type Rotation, type Vector } from "../../math/rotations.ts";
import { PART_FROM_LIMB, type Segment, segmentsOf } from "./anatomy.ts";
import type { PartName, Region } from "./components.ts";
import { fitCapsule, visitVertices } from "./fit.ts";

export interface Part extends Segment {
  readonly parent: Part | undefined;
  /** Of all that hangs on its joint, as shares of the body's mass times model units, and their squares. */
  moment: number;
  inertia: number;
}

/** The ragdoll of one model, which all its copies share. It is in model space. */
export class Plan {
  readonly body: Humanoid;
  /** Each after its parent. */
  readonly parts: Part[] = [];

  constructor(world: World, entity: Entity, armature: Armature, map: BoneMap) {
    const body = findStanding(armature.skeleton, {
      map,
      clip: armature.clips[0],
      keepsStoop: true,
    });
    this.body = body;
    const segments = segmentsOf(body);
    const { parents } = armature.skeleton;
    const owners: (Segment | undefined)[] = [];
    for (const [row, parent] of parents.entries())
      owners.push(segments.find((segment) => segment.row === row) ?? owners[parent]);

    const clouds = new Map<Segment | undefined, Vector[]>(segments.map((each) => [each, []]));
    visitVertices(world, entity, armature, body.tree.rest, (row, point) => {
      clouds.get(owners[row])?.push(point);
    });
    const total = segments.reduce((sum, { share }) => sum + share, 0);
    for (const segment of segments) {
      const capsule = fitCapsule(segment, body.tree.at(segment.row), clouds.get(segment) ?? []);
      const parent = this.parts.find(({ row }) => row === owners[parents[segment.row]]?.row);
      const share = segment.share / total;
      this.parts.push({ ...segment, parent, capsule, share, moment: 0, inertia: 0 });
    }
    for (const part of this.parts) this.weigh(part);
  }

  named(name: PartName): Part | undefined {
    return this.parts.find((part) => part.name === name);
  }

  /** Those that go limp. */
  partsIn(region: Region): Part[] {
    if (region === "body") return this.parts;
    const isLeg = ({ name }: Part): boolean => name.endsWith("UpperLeg");
    const isTop = (part: Part): boolean =>
      region === "upperBody"
        ? part.parent === this.parts[0] && !isLeg(part)
        : part.name === region.replace(/Arm|Leg/, "Upper$&");
    const isIn = (part: Part | undefined): boolean =>
      part !== undefined && (isTop(part) || isIn(part.parent));
    return this.parts.filter(isIn);
  }

  /** The part's frame in a pose. A limb is taken as a pure hinge, so that it fits its joint. */
  frameIn(pose: Pose, { limb, row, frame, hinge }: Part): Rotation {
    if (!limb) return chain(turnOf(this.body, pose, row), frame);
    const measured = limb.measure(pose);
    return chain(quatn.rotateY(measured.frame, hinge ? measured.bend : 0), PART_FROM_LIMB);
  }

  /** Adds its weight to its own joint's and to those above. */
  private weigh(part: Part): void {
    const { tree } = this.body;
    const { capsule, share } = part;
    const centre = vec3n.add(tree.at(part.row), vec3n.transformQuat(capsule.centre, part.frame));
    for (let above: Part | undefined = part; above; above = above.parent) {
      const lever = vec3n.distance(centre, tree.at(above.row));
      above.moment += share * lever;
      above.inertia += share * (lever ** 2 + capsule.height ** 2 / 12);
    }
  }
}

const plans = new WeakMap<Armature, Map<string, Plan | Error>>();

/** It throws if the model is no humanoid. */
export function planOf(world: World, entity: Entity, armature: Armature, map: BoneMap): Plan {
  const byMap = plans.get(armature) ?? new Map<string, Plan | Error>();
  plans.set(armature, byMap);
  const key = JSON.stringify(map);
  try {
    if (!byMap.has(key)) byMap.set(key, new Plan(world, entity, armature, map));
  } catch (error) {
    byMap.set(key, error as Error);
  }
  const plan = byMap.get(key);
  if (plan instanceof Plan) return plan;
  throw plan;
}
