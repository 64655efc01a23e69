// The packed form of a clip, shared by the TypeScript side and the AssemblyScript kernel.
//
// A clip is 32-bit words: the number of timelines, then for each timeline the address of its
// times, its key count, its track count and its tracks. A track is the address of its values, the
// byte offset in the pose that it writes, and its kind. Every value is four floats.

export const TIMELINE_WORDS = 3;
export const TRACK_WORDS = 3;

export const STEP = 0;
export const LINEAR = 1;
export const SPHERICAL = 2;
export const CUBIC = 3;
export const CUBIC_ROTATION = 4;
