export type Vec2 = [x: number, y: number];
/** A point or a direction. */
export type Vec3 = [x: number, y: number, z: number];
export type Vec4 = [x: number, y: number, z: number, w: number];
/** A rotation as x, y, z, w. */
export type Quat = Vec4;

/** Any list of numbers: a tuple, an array or one of wgpu-matrix's typed arrays. */
export type Numbers = ArrayLike<number>;
export type MutableNumbers = { [index: number]: number; readonly length: number };
