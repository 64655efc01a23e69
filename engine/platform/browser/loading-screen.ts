import type { AssetCache } from "../../assets/asset-cache.ts";
import { addElement, addStyles, Overlay } from "./overlay.ts";

const STYLES = `
  .minamo-loading {
    position: absolute; inset: 0; display: grid; place-content: center; gap: 14px;
    background: #0b1020; color: #dfe6f5; font: 15px system-ui, sans-serif; text-align: center;
    animation: minamo-appear 0.2s;
  }
  .minamo-loading::after {
    content: ""; width: 200px; height: 3px; border-radius: 2px;
    background: linear-gradient(90deg, currentColor calc(var(--progress) * 100%), #fff2 0);
  }
  @keyframes minamo-appear { from { opacity: 0 } }
`;
const REFRESH_MILLISECONDS = 50;
/** A start that is quicker than this shows no flash. */
const DELAY_MILLISECONDS = 200;

/** Covers the canvas with a bar that follows the cache. Returns the call that takes it away. */
export function showLoadingScreen(
  canvas: HTMLElement,
  assets: Pick<AssetCache, "progress">,
): () => void {
  let hide = (): void => clearTimeout(timer);
  const timer = setTimeout(() => {
    hide = showBar(canvas, assets);
  }, DELAY_MILLISECONDS);
  return () => hide();
}

function showBar(canvas: HTMLElement, assets: Pick<AssetCache, "progress">): () => void {
  addStyles("loading", STYLES);
  const overlay = new Overlay(canvas);
  overlay.element.style.zIndex = "100";
  const screen = addElement(overlay.element, "minamo-loading");
  screen.role = "progressbar";
  screen.textContent = "Loading";
  let shown = 0;
  const refresh = (): void => {
    const { fraction, totalBytes, pendingAssets } = assets.progress;
    if (totalBytes > 0 && pendingAssets > 0) shown = Math.max(shown, fraction);
    screen.style.setProperty("--progress", String(shown));
    screen.ariaValueNow = (shown * 100).toFixed(0);
    overlay.follow();
  };
  refresh();
  const timer = setInterval(refresh, REFRESH_MILLISECONDS);
  return () => {
    clearInterval(timer);
    overlay.element.remove();
  };
}
