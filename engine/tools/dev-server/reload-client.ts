// Runs in the page under `minamo dev`: reloads it for a new build, and shows compile errors.
import { showNotice } from "../../platform/browser/notice.ts";

const RETRY_MILLISECONDS = 1000;
let shownVersion = new URL(import.meta.url).searchParams.get("version");

function connect(): void {
  const socket = new WebSocket(`ws://${location.host}/.minamo/events`);
  socket.addEventListener("message", ({ data }) => {
    const { version, errors }: { version: string; errors: string[] } = JSON.parse(data);
    if (errors.length > 0) {
      showNotice(errors.join("\n\n"));
      shownVersion = version;
    } else if (version !== shownVersion) location.reload();
  });
  socket.addEventListener("close", () => setTimeout(connect, RETRY_MILLISECONDS));
}

connect();
