// Controls for the examples. Without the gallery's page they do nothing, so examples run headless.
import { RenderSettings, type World } from "minamo";

/** A labelled row in the panel, in place of any earlier one with that label. */
function addRow(label: string, control: () => HTMLElement | undefined): void {
  const panel = globalThis.document?.querySelector("#controls");
  if (!panel) return;
  const rows = panel.querySelectorAll<HTMLElement>("label");
  Array.from(rows)
    .find((row) => row.dataset.label === label)
    ?.remove();
  const element = control();
  if (!element) return;

  const row = document.createElement("label");
  row.dataset.label = label;
  row.append(label, element);
  panel.append(row);
}

export function addChoice<const Choice extends string>(
  label: string,
  choices: readonly Choice[],
  onChange: (choice: Choice) => void,
): void {
  addRow(label, () => {
    if (choices.length === 0) return undefined;
    const select = document.createElement("select");
    for (const text of choices)
      select.append(Object.assign(document.createElement("option"), { text }));
    select.addEventListener("change", () => onChange(choices[select.selectedIndex]));
    return select;
  });
}

export function addButton(label: string, onClick: () => unknown): void {
  const panel = globalThis.document?.querySelector("#controls");
  const old = Array.from(panel?.children ?? []).find((each) => each.textContent === label);
  old?.remove();
  panel
    ?.appendChild(Object.assign(document.createElement("button"), { textContent: label }))
    .addEventListener("click", onClick);
}

/** A slider from 0 to 1. */
export function addSlider(label: string, value: number, onChange: (value: number) => void): void {
  addRow(label, () => {
    const settings = { type: "range", min: "0", max: "1", step: "0.01", value: String(value) };
    const slider = Object.assign(document.createElement("input"), settings);
    slider.addEventListener("input", () => onChange(Number(slider.value)));
    return slider;
  });
}

/** A file picker, and drops anywhere on the page. */
export function addFileDrop(label: string, onFiles: (files: File[]) => void): void {
  const deliver = (files: FileList | null | undefined): void => {
    if (files?.length) onFiles(Array.from(files));
  };
  addRow(label, () => {
    document.addEventListener("dragover", (event) => event.preventDefault());
    document.addEventListener("drop", (event) => {
      event.preventDefault();
      deliver(event.dataTransfer?.files);
    });
    const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true });
    picker.addEventListener("change", () => {
      deliver(picker.files);
      picker.value = "";
    });
    return picker;
  });
}

export function showStatus(text: string): void {
  const status = globalThis.document?.querySelector("#status");
  if (status) status.textContent = text;
}

export function addQualityChoice(world: World): void {
  addChoice("Quality", ["high", "medium", "low"], (quality) => {
    world.resource(RenderSettings).set({ quality });
  });
}
