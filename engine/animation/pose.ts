import { quatn, vec3n } from "wgpu-matrix";
import { POSE_FLOATS_PER_JOINT, POSE_OFFSETS, type Skeleton } from "../assets/skeleton.ts";
import { quoteAll } from "../ecs/messages.ts";
import type { Rotation, Vector } from "../math/rotations.ts";

const ORIGIN = [0, 0, 0];
const UNTURNED = [0, 0, 0, 1];
const UNSCALED = [1, 1, 1];
const vector = [0, 0, 0];
const turn = [0, 0, 0, 1];
const inverse = [0, 0, 0, 1];

/**
 * A skeleton's pose, to read and edit in model space. Joints are rows. What the getters return
 * belongs to the pose, and changes with it. Model space is exact where parents scale uniformly.
 */
export class Pose {
  /** The local transforms. Call `touch` after writing to them. */
  readonly local: Float32Array;
  private readonly positions: Vector[];
  private readonly rotations: Rotation[];
  private readonly scales: Vector[];
  /** Rows before this are up to date in model space. */
  private validCount = 0;

  /** It starts at rest. */
  constructor(readonly skeleton: Skeleton) {
    this.local = skeleton.restPose.slice();
    this.positions = skeleton.names.map(() => [0.5, 0, 0]);
    this.rotations = skeleton.names.map(() => [0.5, 0, 0, 1]);
    this.scales = skeleton.names.map(() => [0.5, 1, 1]);
  }

  /** The row of a joint. */
  find(name: string): number {
    const row = this.skeleton.names.indexOf(name);
    if (row >= 0) return row;
    throw new Error(`There is no joint "${name}". The joints: ${quoteAll(this.skeleton.names)}.`);
  }

  touch(row = 0): void {
    this.validCount = Math.min(this.validCount, row);
  }

  /** Takes its local transforms from `floats`, starting at `at`. */
  load(floats: Float32Array, at = 0): this {
    for (let part = 0; part < this.local.length; part++) this.local[part] = floats[at + part];
    this.touch();
    return this;
  }

  position(row: number): Vector {
    this.update(row);
    return this.positions[row] ?? ORIGIN;
  }

  rotation(row: number): Rotation {
    this.update(row);
    return this.rotations[row] ?? UNTURNED;
  }

  localRotation(row: number, out: Rotation = [0, 0, 0, 1]): Rotation {
    return this.read(row, POSE_OFFSETS.rotation, out);
  }

  setLocalRotation(row: number, rotation: Rotation): void {
    this.write(row, POSE_OFFSETS.rotation, quatn.normalize(rotation, turn));
  }

  setRotation(row: number, rotation: Rotation): void {
    quatn.conjugate(this.rotation(this.skeleton.parents[row]), inverse);
    this.setLocalRotation(row, quatn.multiply(inverse, rotation, turn));
  }

  /** Turns a joint, with all below it, by a model-space rotation. */
  rotate(row: number, rotation: Rotation): void {
    this.setRotation(row, quatn.multiply(rotation, this.rotation(row), turn));
  }

  setPosition(row: number, position: Vector): void {
    const parent = this.skeleton.parents[row];
    vec3n.subtract(position, this.position(parent), vector);
    vec3n.transformQuat(vector, quatn.conjugate(this.rotation(parent), inverse), vector);
    this.write(
      row,
      POSE_OFFSETS.position,
      vec3n.divide(vector, this.scales[parent] ?? UNSCALED, vector),
    );
  }

  private read(row: number, offset: number, out: number[]): number[] {
    const at = row * POSE_FLOATS_PER_JOINT + offset;
    for (let part = 0; part < out.length; part++) out[part] = this.local[at + part];
    return out;
  }

  private write(row: number, offset: number, values: number[]): void {
    const at = row * POSE_FLOATS_PER_JOINT + offset;
    for (let part = 0; part < values.length; part++) this.local[at + part] = values[part];
    this.touch(row);
  }

  private update(last: number): void {
    const { positions, rotations, scales } = this;
    for (; this.validCount <= last; this.validCount++) {
      const row = this.validCount;
      const parent = this.skeleton.parents[row];
      const parentRotation = parent < 0 ? UNTURNED : rotations[parent];
      const parentScale = parent < 0 ? UNSCALED : scales[parent];
      const position = this.read(row, POSE_OFFSETS.position, positions[row]);
      vec3n.transformQuat(
        vec3n.multiply(position, parentScale, position),
        parentRotation,
        position,
      );
      vec3n.add(position, parent < 0 ? ORIGIN : positions[parent], position);
      quatn.multiply(
        parentRotation,
        this.read(row, POSE_OFFSETS.rotation, rotations[row]),
        rotations[row],
      );
      vec3n.multiply(parentScale, this.read(row, POSE_OFFSETS.scale, scales[row]), scales[row]);
    }
  }
}
