/** A layer of the page that lies over the canvas and lets the pointer through. */
export class Overlay {
  readonly element = document.createElement("div");
  private box = "";

  constructor(private readonly canvas: HTMLElement) {
    this.element.style.cssText = "position: fixed; overflow: hidden; pointer-events: none";
    canvas.after(this.element);
  }

  follow(): void {
    if (!this.element.firstChild) return;
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const box = [left, top, width, height].join();
    if (box === this.box) return;
    this.box = box;
    const style = {
      left: `${left}px`,
      top: `${top}px`,
      width: `${width}px`,
      height: `${height}px`,
    };
    Object.assign(this.element.style, style);
  }
}

export function addElement(parent: Element, className: string): HTMLElement {
  return parent.appendChild(Object.assign(document.createElement("div"), { className }));
}

/** Adds rules, once, in a layer that any of the page's own rules outrank. */
export function addStyles(name: string, rules: string): void {
  if (document.querySelector(`style[data-minamo="${name}"]`)) return;
  const style = document.createElement("style");
  style.dataset.minamo = name;
  style.textContent = `@layer minamo { ${rules} }`;
  document.head.prepend(style);
}
