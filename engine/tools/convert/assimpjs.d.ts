declare module "assimpjs" {
  interface Result {
    IsSuccess(): boolean;
    FileCount(): number;
    GetFile(index: number): { GetContent(): Uint8Array };
  }

  export default function createAssimp(options: { print(): void; printErr(): void }): Promise<{
    ConvertFile(
      name: string,
      format: string,
      content: Uint8Array,
      exists: (name: string) => boolean,
      read: (name: string) => Uint8Array | undefined,
    ): Result;
  }>;
}
