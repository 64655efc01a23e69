import { useId, useState } from "preact/hooks";
import { followDrag } from "./drag.ts";

interface TextProps {
  readonly label: string;
  readonly value: string;
  readonly suggestions?: readonly string[];
  readonly placeholder?: string;
  readonly lines?: number;
  /** What it throws is shown, and the text is kept to be corrected. */
  onChange(text: string): unknown;
}

/** Takes effect on Enter, or on leaving it. Escape gives up. */
export function TextInput({ label, value, suggestions, placeholder, lines, onChange }: TextProps) {
  const [typed, setTyped] = useState<string | undefined>(undefined);
  const [fault, setFault] = useState("");
  const list = useId();

  const commit = (text: string): void => {
    try {
      if (text !== value) onChange(text);
      setTyped(undefined);
      setFault("");
    } catch (error) {
      setTyped(text);
      setFault((error as Error).message);
    }
  };
  const fieldOf = (event: Event) => event.currentTarget as HTMLInputElement;
  const shared = {
    "aria-label": label,
    "aria-invalid": fault !== "",
    value: typed ?? value,
    placeholder,
    spellcheck: false,
    onInput: (event: Event) => setTyped(fieldOf(event).value),
    onChange: (event: Event) => commit(fieldOf(event).value),
    onKeyDown(event: KeyboardEvent): void {
      if (event.key === "Escape") {
        fieldOf(event).value = value;
        commit(value);
      }
      if (event.key === "Escape" || (event.key === "Enter" && !lines)) fieldOf(event).blur();
    },
  };
  return (
    <span class="input">
      {lines ? (
        <textarea rows={lines} {...shared} />
      ) : (
        <input type="text" list={suggestions && list} {...shared} />
      )}
      {suggestions && (
        <datalist id={list}>
          {suggestions.map((each) => (
            <option value={each} />
          ))}
        </datalist>
      )}
      {fault && <small role="alert">{fault}</small>}
    </span>
  );
}

interface NumberProps {
  readonly label: string;
  readonly value: number;
  readonly min?: number;
  readonly max?: number;
  readonly isWhole?: boolean;
  /** Colours the grip that is dragged: "x", "y" or "z". */
  readonly axis?: string;
  onChange(value: number, gesture?: object): unknown;
}

export function NumberInput({
  label,
  value,
  min = -Infinity,
  max = Infinity,
  isWhole,
  axis,
  onChange,
}: NumberProps) {
  const parse = (text: string): void => {
    const number = text.trim() === "" ? Number.NaN : Number(text.replace(",", "."));
    if (Number.isNaN(number)) throw new Error("It must be a number.");
    if (number < min) throw new Error(`It must be at least ${min}.`);
    if (number > max) throw new Error(`It must be at most ${max}.`);
    if (isWhole && !Number.isInteger(number)) throw new Error("It must be a whole number.");
    onChange(number);
  };
  const scrub = (down: PointerEvent): void => {
    const start = Number.isFinite(value) ? value : 0;
    const perPixel = isWhole
      ? 0.1
      : max - min <= 4
        ? (max - min) / 200
        : Math.max(0.01, Math.abs(start) / 200);
    const gesture = {};
    followDrag(down, ({ clientX }) => {
      const wanted = Number((start + (clientX - down.clientX) * perPixel).toFixed(isWhole ? 0 : 3));
      onChange(Math.max(min, Math.min(wanted, max)), gesture);
    });
  };
  return (
    <span class="number">
      <i class={axis} title="Drag to change" onPointerDown={scrub} />
      <TextInput label={label} value={String(Number(value.toPrecision(6)))} onChange={parse} />
    </span>
  );
}

interface VectorProps extends Omit<NumberProps, "value" | "onChange" | "axis"> {
  readonly value: readonly number[];
  onChange(axis: number, value: number, gesture?: object): unknown;
}

export function VectorInput({ label, value, onChange, ...range }: VectorProps) {
  return (
    <>
      {value.map((part, at) => (
        <NumberInput
          {...range}
          label={`${label} ${"xyzw"[at]}`}
          axis={"xyzw"[at]}
          value={part}
          onChange={(next, gesture) => onChange(at, next, gesture)}
        />
      ))}
    </>
  );
}

export function Check({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange(value: boolean): unknown;
}) {
  return (
    <input
      type="checkbox"
      aria-label={label}
      checked={value}
      onChange={(event) => onChange(event.currentTarget.checked)}
    />
  );
}

export function JsonInput({
  label,
  value,
  onChange,
}: {
  label: string;
  value: unknown;
  onChange(value: never): unknown;
}) {
  const text = JSON.stringify(value) ?? "";
  const lines = text.length > 40 ? Math.min(5, Math.ceil(text.length / 30)) : undefined;
  return (
    <TextInput
      label={label}
      value={text}
      lines={lines}
      onChange={(typed) => onChange(JSON.parse(typed) as never)}
    />
  );
}
