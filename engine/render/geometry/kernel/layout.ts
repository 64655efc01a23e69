// Shared by the visibility kernel and its callers.

/** Words in the `Instance` struct of geometry/mesh-vertex.wgsl. */
export const INSTANCE_WORDS = 8;
export const INSTANCE_ENTITY = 7;

/** An item is a mesh to draw: an instance, with these two words where its glow and tint go. */
export const ITEM_BATCH = 3;
/** Not 0 if its box is already in `boxes`, in its own space. Otherwise its batch's is used. */
export const ITEM_HAS_BOX = 4;

/** Mark a batch in `cursors` that is not counted as opaque. */
export const BLENDED = -1;
export const LEFT_OUT = -2;
