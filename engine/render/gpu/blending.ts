function blend(dstFactor: GPUBlendFactor): GPUBlendState {
  const component = { operation: "add", srcFactor: "one", dstFactor } as const;
  return { color: component, alpha: component };
}

export const ADD = blend("one");
/** For colour that is premultiplied by alpha. */
export const OVER = blend("one-minus-src-alpha");

const KEEP = { operation: "add", srcFactor: "zero", dstFactor: "one" } as const;

/** Multiplies what is there by alpha, then adds. The target's own alpha stays. */
export const ADD_TO_DIMMED: GPUBlendState = { color: blend("src-alpha").color, alpha: KEEP };
/** Multiplies the target's alpha, and leaves its colour. */
export const MULTIPLY_ALPHA: GPUBlendState = {
  color: KEEP,
  alpha: { operation: "add", srcFactor: "zero", dstFactor: "src-alpha" },
};
