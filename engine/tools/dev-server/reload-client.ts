// Runs in the page under `minamo dev`: swaps in or reloads each new build, and shows compile errors.
import { hideNotice, showNotice } from "../../platform/browser/notice.ts";
import type { HotSwap } from "../hot-swap/runtime.ts";

const RETRY_MILLISECONDS = 1000;
/** The build whose code the page is running. */
let running = new URL(import.meta.url).searchParams.get("version");
let showsErrors = false;
let busy = Promise.resolve();

async function update(version: string): Promise<void> {
  const hot = (globalThis as { minamoHotSwap?: HotSwap }).minamoHotSwap;
  const response = await fetch(new URL(`swap?from=${running}&to=${version}`, import.meta.url));
  // A newer build is on its way.
  if (response.status === 204) return;
  const { url, changed }: { url?: string; changed?: string[] } = await response.json();
  const isLoaded = changed?.every((path) => hot?.modules.has(path));
  hideNotice();
  const outcome =
    hot && url && isLoaded ? await hot.swap(new URL(url, location.href).href) : "reload";
  if (outcome === "reload") location.reload();
  if (outcome === "swapped") running = version;
  showsErrors = outcome === "failed";
}

async function receive({ version, errors }: { version: string; errors: string[] }): Promise<void> {
  if (errors.length > 0) {
    showNotice(errors.join("\n\n"));
    showsErrors = true;
  } else if (version !== running) await update(version);
  else if (showsErrors) {
    hideNotice();
    showsErrors = false;
  }
}

function connect(): void {
  const socket = new WebSocket(new URL("events", import.meta.url));
  socket.addEventListener("message", ({ data }) => {
    busy = busy.then(() => receive(JSON.parse(data))).catch(() => location.reload());
  });
  socket.addEventListener("close", () => setTimeout(connect, RETRY_MILLISECONDS));
}

connect();
