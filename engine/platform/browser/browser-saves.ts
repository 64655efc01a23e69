import type { SaveStore } from "../../scene/saves/save-store.ts";

const TABLE = "slots";

function openDatabase(name: string): Promise<IDBDatabase> {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(`minamo ${name}`, 1);
    request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

function explain(error: DOMException | null): Error {
  const isFull = error?.name === "QuotaExceededError";
  const reason = isFull ? "the browser's storage is full." : error?.message;
  return new Error(reason || "the browser broke off the write.", { cause: error });
}

/** Slots in IndexedDB, where a write is a transaction: it lands whole, or not at all. */
export function browserSaves(name: string): SaveStore {
  async function run<Result>(
    mode: IDBTransactionMode,
    ask: (table: IDBObjectStore) => IDBRequest<Result>,
  ): Promise<Result> {
    const database = await openDatabase(name);
    return new Promise<Result>((resolve, reject) => {
      const transaction = database.transaction(TABLE, mode, { durability: "strict" });
      const request = ask(transaction.objectStore(TABLE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = () => reject(explain(transaction.error));
    }).finally(() => database.close());
  }
  return {
    read: (slot) => run("readonly", (table) => table.get(slot)),
    write: async (slot, text) => void (await run("readwrite", (table) => table.put(text, slot))),
    remove: (slot) => run("readwrite", (table) => table.delete(slot)),
    list: async () => (await run("readonly", (table) => table.getAllKeys())).map(String),
  };
}
