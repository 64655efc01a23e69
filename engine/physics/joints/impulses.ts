// Rapier's JavaScript binding does not tell what a joint bears, but its snapshot of the joints does.
import { type Rapier, rapier, toVector } from "../rapier.ts";

/** Each joint's record has the same softness: a frequency and a damping ratio, found as a mark. */
const MARK = [1e6, 1];
/** Bytes: of a record, and from its mark to each of its parts. */
const RECORD = 410;
const HANDLE = 53;
const LOCKS = { at: 29, stride: 4 };
const LIMITS = { at: -232, stride: 12 };
const MOTORS = { at: -148, stride: 28 };

/** By axis, what the solver applied in its latest round. */
export interface Impulses {
  readonly locks: number[];
  readonly limits: number[];
  readonly motors: number[];
}

export class ImpulseReader {
  /** It lends the snapshot all but the joints, so that the snapshot is small. */
  private readonly empty = new rapier.World(toVector([0, 0, 0]));
  private view = new DataView<ArrayBufferLike>(new ArrayBuffer(0));
  private readonly marks = new Map<number, number>();

  constructor(private readonly scene: Rapier.World) {}

  /** After Rapier's step. */
  look(): void {
    const { empty, scene, marks } = this;
    const bytes = empty.serializationPipeline.serializeAll(
      empty.gravity,
      empty.integrationParameters,
      empty.islands,
      empty.broadPhase,
      empty.narrowPhase,
      empty.bodies,
      empty.colliders,
      empty.softBodies,
      scene.impulseJoints,
      empty.multibodyJoints,
    );
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const isMark = (at: number): boolean =>
      view.getFloat32(at, true) === MARK[0] && view.getFloat32(at + 4, true) === MARK[1];
    const last = bytes.length - HANDLE - 8;
    let at = 0;
    while (at <= last && !isMark(at)) at++;
    marks.clear();
    for (; at <= last && isMark(at); at += RECORD)
      marks.set(view.getFloat64(at + HANDLE, true), at);
    this.view = view;
  }

  of({ handle }: Rapier.ImpulseJoint): Impulses {
    const mark = this.marks.get(handle);
    if (mark === undefined) {
      throw new Error(`Joints cannot break with version ${rapier.version()} of Rapier.`);
    }
    const read = ({ at, stride }: typeof LOCKS): number[] =>
      [0, 1, 2, 3, 4, 5].map((axis) => this.view.getFloat32(mark + at + axis * stride, true));
    return { locks: read(LOCKS), limits: read(LIMITS), motors: read(MOTORS) };
  }

  free(): void {
    this.empty.free();
  }
}
