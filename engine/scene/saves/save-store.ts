import { defineResource } from "../../ecs/resource.ts";

/** Where save slots are kept. A write replaces a slot wholly, or fails and leaves it as it was. */
export interface SaveStore {
  read(slot: string): Promise<string | undefined>;
  write(slot: string, text: string): Promise<void>;
  remove(slot: string): Promise<void>;
  list(): Promise<string[]>;
}

export function memoryStore(slots = new Map<string, string>()): SaveStore {
  return {
    read: async (slot) => slots.get(slot),
    write: async (slot, text) => void slots.set(slot, text),
    remove: async (slot) => void slots.delete(slot),
    list: async () => [...slots.keys()],
  };
}

/** `store` is the browser's IndexedDB, or memory when headless. Replace it to save elsewhere. */
export const Saves = defineResource("Saves", (): { store: SaveStore } => ({
  store: memoryStore(),
}));
