declare module "*" with { type: "bytes" } {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}
