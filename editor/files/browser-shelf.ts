import { createStore, get, keys, promisifyRequest } from "idb-keyval";
import type { Draft, Shelf } from "./drafts.ts";
import { recall, remember } from "./web-storage.ts";

/** Projects take turns on one port, so each has drafts of its own. */
export async function browserShelf(projectId: string): Promise<Shelf> {
  const name = `minamo-editor-${projectId}`;
  const store = createStore(name, "drafts");
  const write = async (change: (table: IDBObjectStore) => void): Promise<void> =>
    store("readwrite", (table) => {
      change(table);
      return promisifyRequest(table.transaction);
    });

  const visit = crypto.randomUUID();
  const previousVisit = recall<string>("sessionStorage", `${name}-visit`);
  remember("sessionStorage", `${name}-visit`, visit);
  await holdLock(visit).catch(() => {});

  return {
    visit,
    previousVisit,
    async liveVisits() {
      const { held = [] } = await navigator.locks.query();
      return held.flatMap((lock) => lock.name ?? []);
    },
    keys: () => keys<string>(store),
    get: (key) => get(key, store),
    set: (key, draft) =>
      write((table) => {
        if (draft) table.put(draft, key);
        else table.delete(key);
        // A page that is closing does not wait for the transaction to end by itself.
        table.transaction.commit();
      }),
    async move(from, to) {
      let draft: Draft | undefined;
      await write((table) => {
        const reading = table.get(from);
        reading.onsuccess = () => {
          draft = reading.result;
          if (draft) table.put(draft, to);
          table.delete(from);
        };
      });
      return draft;
    },
  };
}

/** The browser lets go of it when the page ends, by a crash too. */
function holdLock(name: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const hold = (): Promise<never> => new Promise(() => resolve());
    navigator.locks.request(name, hold).catch(reject);
  });
}
