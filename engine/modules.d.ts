declare module "*.wasm" {
  const bytes: Uint8Array<ArrayBuffer>;
  export default bytes;
}

declare module "draco3dgltf/draco_decoder_gltf_nodejs.js" {
  interface Attribute {
    ptr: number;
    num_components(): number;
  }
  interface Mesh {
    num_points(): number;
    num_faces(): number;
  }
  export interface Draco
    extends Record<`DT_${`${"U" | ""}INT${8 | 16 | 32}` | "FLOAT32"}`, number> {
    Decoder: new () => {
      DecodeBufferToMesh(buffer: object, mesh: Mesh): { ok(): boolean };
      GetAttributeByUniqueId(mesh: Mesh, id: number): Attribute;
      GetAttributeDataArrayForAllPoints(
        mesh: Mesh,
        attribute: Attribute,
        type: number,
        size: number,
        address: number,
      ): boolean;
      GetTrianglesUInt32Array(mesh: Mesh, size: number, address: number): boolean;
    };
    DecoderBuffer: new () => { Init(bytes: Uint8Array, size: number): void };
    Mesh: new () => Mesh;
    HEAPU8: Uint8Array;
    _malloc(size: number): number;
    _free(address: number): void;
    destroy(object: object): void;
  }
  export default function createDecoder(options: { wasmBinary: Uint8Array }): Promise<Draco>;
}
