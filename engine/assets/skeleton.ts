/** A joint in a pose: position and scale each padded to four floats, with the rotation between. */
export const POSE_FLOATS_PER_JOINT = 12;
export const POSE_OFFSETS = { position: 0, rotation: 4, scale: 8 } as const;

/** For the angles about the joint's own X, Y and Z, in that order, from its rest pose. */
export interface JointLimits {
  min?: number[];
  max?: number[];
  /** From 0, free, to 1, locked where it is. */
  stiffness?: number[];
}

/** A tree of joints as rows, each after its parent. */
export interface Skeleton {
  readonly names: readonly string[];
  /** −1 for a root. */
  readonly parents: Int32Array;
  /** Local transforms, `POSE_FLOATS_PER_JOINT` to a joint. */
  readonly restPose: Float32Array;
  /** If it came from glTF, the index of each row's node. */
  readonly nodes?: readonly number[];
  /** By joint name, from each node's `extras.limits`. The general IK solver keeps to them. */
  readonly limits?: Readonly<Record<string, JointLimits>>;
}

/** How one set of meshes hangs on a skeleton. A mesh's joint indices count into these lists. */
export interface Skin {
  /** Rows of the skeleton. */
  readonly joints: Int32Array;
  /** Affine matrices from mesh space to each joint's space. */
  readonly inverseBindMatrices: Float32Array;
  /** For each joint, a packed box in mesh space around the vertices that it moves. */
  readonly boxes: Float32Array;
}

/** The morph weights of all of a model's meshes, each mesh's starting at a multiple of four. */
export interface MorphSlots {
  /** Empty for padding. */
  readonly names: readonly string[];
  readonly restWeights: Float32Array;
}

export const NO_SKELETON: Skeleton = {
  names: [],
  parents: new Int32Array(),
  restPose: new Float32Array(),
};
