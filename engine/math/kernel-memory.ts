// Room for the kernels' arrays. A JavaScript engine keeps address space for only a few WebAssembly
// memories, and Bun collects its whole heap for each one beyond that, so worlds share them.
const PAGE_BYTES = 65_536;
/** A memory that several worlds share is no larger. It is freed once all of them are gone. */
const MOST_SHARED_PAGES = 8192;

/** A stretch of a memory that never grows. It begins zeroed, and takes real memory as it is touched. */
export interface Region {
  readonly memory: WebAssembly.Memory;
  readonly start: number;
}

let latest: WeakRef<WebAssembly.Memory> | undefined;
let pagesTaken = 0;
/** Since there was last no memory. */
let pagesInAll = 0;

function createMemory(pages: number): WebAssembly.Memory {
  try {
    // A page with one world gets just what it needs. Each further memory is as large as all before.
    const initial = Math.max(pages, Math.min(pagesInAll, MOST_SHARED_PAGES));
    return new WebAssembly.Memory({ initial });
  } catch {
    // A phone may refuse that much.
    return new WebAssembly.Memory({ initial: pages });
  }
}

export function reserveRegion(bytes: number): Region {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  let memory = latest?.deref();
  if (!memory) pagesInAll = 0;
  if (!memory || (pagesTaken + pages) * PAGE_BYTES > memory.buffer.byteLength) {
    memory = createMemory(pages);
    latest = new WeakRef(memory);
    pagesTaken = 0;
  }
  const start = pagesTaken * PAGE_BYTES;
  pagesTaken += pages;
  pagesInAll += pages;
  return { memory, start };
}
