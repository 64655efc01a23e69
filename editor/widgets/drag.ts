/** What dragged paths of the project's files, and of entities, are marked as. */
export const FILE_TYPE = "application/x-minamo-file";
export const ENTITY_TYPE = "application/x-minamo-entity";

/** Follows the pointer from a press until it is let go, wherever it goes meanwhile. */
export function followDrag(
  down: PointerEvent,
  onMove: (event: PointerEvent) => void,
  onEnd?: () => void,
): void {
  const stop = new AbortController();
  const options = { signal: stop.signal };
  const end = (): void => {
    stop.abort();
    onEnd?.();
  };
  down.preventDefault();
  // Preventing the default has also kept the focus in any field that had it.
  (document.activeElement as HTMLElement | null)?.blur();
  window.addEventListener("pointermove", onMove, options);
  for (const type of ["pointerup", "pointercancel", "blur"])
    window.addEventListener(type, end, options);
}

/** Pixels from the element's top left. */
export function placeIn(element: Element, { clientX, clientY }: MouseEvent): [number, number] {
  const { left, top } = element.getBoundingClientRect();
  return [clientX - left, clientY - top];
}
