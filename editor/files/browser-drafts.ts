import { createStore, get, promisifyRequest } from "idb-keyval";
import type { Drafts } from "./edited-file.ts";

/** Projects take turns on one port, so each has drafts of its own. */
export function browserDrafts(projectId: string): Drafts {
  const store = createStore(`minamo-editor-${projectId}`, "drafts");
  return {
    get: (path) => get(path, store),
    set: (path, draft) =>
      store("readwrite", (table) => {
        if (draft) table.put(draft, path);
        else table.delete(path);
        // A page that is closing does not wait for the transaction to end by itself.
        table.transaction.commit();
        return promisifyRequest(table.transaction);
      }),
  };
}
