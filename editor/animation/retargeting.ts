import { computed, signal } from "@preact/signals";
import {
  Assets,
  type BoneMap,
  type Clip,
  type ModelAsset,
  Pose,
  Retargeter,
  type RetargetOptions,
  type RetargetReport,
  retargetClip,
  type Skeleton,
  sampleClip,
  type Vec3,
  vec3,
  type World,
} from "minamo";
import { messageOf } from "../notices.ts";
import { toVec3 } from "../viewport/view-camera.ts";

interface Result {
  readonly clip?: Clip;
  readonly report?: RetargetReport;
  readonly retargeter?: Retargeter;
  readonly fault?: string;
}

/** A motion on its way to the open model. */
export class Retargeting {
  readonly source = signal<{ model: ModelAsset; clip: Clip } | undefined>(undefined);
  readonly options = signal<RetargetOptions>({});
  readonly result = computed((): Result | undefined => {
    const [source, options] = [this.source.value, this.options.value];
    if (!source) return undefined;
    const { skeleton } = source.model;
    try {
      const retargeter = new Retargeter(skeleton, this.target, { ...options, clip: source.clip });
      return { retargeter, ...retargetClip({ skeleton, clip: source.clip }, this.target, options) };
    } catch (error) {
      return { fault: messageOf(error) };
    }
  });

  constructor(
    private readonly world: World,
    private readonly target: Skeleton,
  ) {}

  async load(path: string): Promise<void> {
    const model = await this.world.resource(Assets).loadModel(path);
    if (model.clips.length === 0) throw new Error(`${path} has no clip.`);
    const { map, scale: _, ...solver } = this.options.value;
    this.source.value = undefined;
    this.options.value = { ...solver, map: { target: map?.target } };
    this.source.value = { model, clip: model.clips[0] };
  }

  set(options: RetargetOptions): void {
    this.options.value = { ...this.options.value, ...options };
  }

  /** The source's joints at a time, by row, in the target's space. The two hips begin together. */
  sourceJoints(time: number): Vec3[] {
    const source = this.source.value;
    const { retargeter, clip, report } = this.result.value ?? {};
    if (!source || !retargeter || !clip || !report) return [];
    const pelvisOf = (pose: Pose, { leftUpperLeg, rightUpperLeg }: BoneMap): Vec3 => {
      const [left, right] = [leftUpperLeg, rightUpperLeg].map((name) =>
        pose.position(pose.find(name as string)),
      );
      return toVec3(vec3.midpoint(left, right));
    };
    const pose = sampleClip(source.clip, 0, new Pose(source.model.skeleton));
    const lift = vec3.subtract(
      pelvisOf(sampleClip(clip, 0, new Pose(this.target)), report.map.target),
      retargeter.place(pelvisOf(pose, report.map.source)),
    );
    sampleClip(source.clip, time, pose);
    return pose.skeleton.names.map((_, row) =>
      toVec3(vec3.add(retargeter.place(pose.position(row)), lift)),
    );
  }
}
