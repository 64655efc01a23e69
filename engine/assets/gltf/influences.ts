const KEPT = 4;

export interface Influences {
  joints: Uint16Array;
  weights: Float32Array;
  /** The most joints that any one vertex had. */
  most: number;
}

/** Each vertex's four strongest influences, from all of the file's sets, summing to 1. */
export function readInfluences(
  attribute: (semantic: string) => Float32Array | undefined,
  vertexCount: number,
): Influences | undefined {
  const sets: { joints: Float32Array; weights: Float32Array }[] = [];
  for (let set = 0; ; set++) {
    const joints = attribute(`JOINTS_${set}`);
    const weights = attribute(`WEIGHTS_${set}`);
    if (!joints || !weights) break;
    if (joints.length !== vertexCount * 4 || weights.length !== vertexCount * 4) {
      throw new Error(`JOINTS_${set} and WEIGHTS_${set} must have four values for each vertex.`);
    }
    sets.push({ joints, weights });
  }
  if (sets.length === 0) return undefined;

  const joints = new Uint16Array(vertexCount * KEPT);
  const weights = new Float32Array(vertexCount * KEPT);
  let most = 0;
  for (let start = 0; start < weights.length; start += KEPT) {
    let count = 0;
    for (const set of sets) {
      for (let at = start; at < start + 4; at++) {
        if (!(set.weights[at] > 0)) continue;
        count++;
        let weakest = start;
        for (let slot = start + 1; slot < start + KEPT; slot++) {
          if (weights[slot] < weights[weakest]) weakest = slot;
        }
        if (set.weights[at] <= weights[weakest]) continue;
        weights[weakest] = set.weights[at];
        joints[weakest] = set.joints[at];
      }
    }
    most = Math.max(most, count);

    const total = weights[start] + weights[start + 1] + weights[start + 2] + weights[start + 3];
    // A vertex with no weight at all would collapse to the origin; it follows the first joint.
    if (total === 0) weights[start] = 1;
    else for (let slot = start; slot < start + KEPT; slot++) weights[slot] /= total;
  }
  return { joints, weights, most };
}
