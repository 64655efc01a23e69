function blend(dstFactor: GPUBlendFactor): GPUBlendState {
  const component = { operation: "add", srcFactor: "one", dstFactor } as const;
  return { color: component, alpha: component };
}

export const ADD = blend("one");
/** For colour that is premultiplied by alpha. */
export const OVER = blend("one-minus-src-alpha");
