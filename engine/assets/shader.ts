/**
 * WGSL with two additions. Lines between `#if NAME`, `#else` and `#endif` are kept or dropped by
 * the defines, and a resource needs no `@binding`: it is numbered here and bound by its name.
 */
export interface Shader {
  /** Its file, for messages. */
  readonly name: string;
  readonly source: string;
  /** Shaders whose declarations this one uses. Each is compiled in once. */
  readonly include?: readonly Shader[];
}
