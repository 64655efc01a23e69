// One row of the inspector, made from a field of a schema. Values are as a file spells them.
import { eulerFromQuat, quatFromEuler } from "minamo";
import { type Field, fileValue } from "minamo/editing";
import { useRef } from "preact/hooks";
import { rotationField } from "../scene/placement.ts";
import type { SceneSession } from "../scene/scene-session.ts";
import { Button, Choice, Row } from "../widgets/controls.tsx";
import { ENTITY_TYPE } from "../widgets/drag.ts";
import { Check, JsonInput, NumberInput, TextInput, VectorInput } from "../widgets/inputs.tsx";
import { AssetPicker, type Change } from "./asset-picker.tsx";

const DEGREES = 180 / Math.PI;

export interface FieldProps {
  readonly session: SceneSession;
  readonly label: string;
  readonly name: string;
  readonly field: Field;
  readonly value: unknown;
  readonly suggestions?: readonly string[];
  readonly onChange: Change;
}

function hexOf(color: string | number[]): string {
  if (typeof color === "string") return color.length === 4 ? color.replace(/\w/g, "$&$&") : color;
  const srgb = (linear: number) =>
    linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;
  const bytes = color.map((linear) => Math.round(255 * srgb(Math.max(0, Math.min(linear, 1)))));
  return `#${bytes.map((byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

/** Throws what the field expects, if it refuses the input. */
function checked(field: Field, input: unknown): unknown {
  const value = fileValue(field, input);
  if (value === undefined) throw new Error(`It must be ${field.expected}.`);
  return value;
}

function Rotation({ label, value, onChange }: FieldProps) {
  // Of the angles that give a rotation, those nearest the last shown.
  const shown = useRef([0, 0, 0]);
  shown.current = eulerFromQuat(value as number[], "yxz", shown.current);
  const turn = (axis: number, degrees: number, gesture?: object): void => {
    const base = shown.current;
    shown.current = base.with(axis, degrees / DEGREES);
    const turned = (old: unknown) =>
      eulerFromQuat(old as number[], "yxz", base).with(axis, degrees / DEGREES);
    onChange((old) => rotationField(quatFromEuler(turned(old), "yxz")), { gesture });
  };
  const degrees = shown.current.map((angle) => Number((angle * DEGREES).toFixed(2)));
  return <VectorInput label={label} value={degrees} min={-1e6} max={1e6} onChange={turn} />;
}

function Colour({ label, field, value, onChange }: FieldProps) {
  const gesture = useRef({});
  const text = typeof value === "string" ? value : (value as number[]).join(", ");
  const parse = (typed: string): void => {
    const colour = checked(
      field,
      typed.includes(",") ? typed.split(",").map(Number) : typed.trim(),
    );
    onChange(() => colour);
  };
  return (
    <>
      <input
        type="color"
        aria-label={`${label} picker`}
        value={hexOf(value as string)}
        onInput={({ currentTarget: { value: hex } }) =>
          onChange(() => hex, { gesture: gesture.current })
        }
        onChange={() => (gesture.current = {})}
      />
      <TextInput label={label} value={text} onChange={parse} />
    </>
  );
}

function EntityLink({ session, label, value, onChange }: FieldProps) {
  const link = (path: string): void => {
    if (path && !session.mirror.entityOf(path)) throw new Error(`No entity has the id "${path}".`);
    onChange(() => path || null);
  };
  const onDrop = (event: DragEvent): void => {
    event.preventDefault();
    const path = event.dataTransfer?.getData(ENTITY_TYPE);
    if (path) link(path);
  };
  return (
    <fieldset onDrop={onDrop}>
      <TextInput
        label={label}
        value={String(value ?? "")}
        placeholder="Drag an entity here"
        onChange={link}
      />
      {value !== null && (
        <Button label={`Select ${value}`} onClick={() => session.select([String(value)])}>
          →
        </Button>
      )}
    </fieldset>
  );
}

function FieldInput(props: FieldProps) {
  const { label, field, value, suggestions, onChange } = props;
  const { kind, min, max } = field;
  const set = (next: unknown, gesture?: object): void => onChange(() => next, { gesture });
  const check = (input: unknown, gesture?: object): void => set(checked(field, input), gesture);
  if (field.custom && typeof value === "string")
    return <TextInput label={label} value={value} onChange={check} />;
  if (field.custom && typeof value === "number")
    return <NumberInput label={label} value={value} onChange={check} />;
  if (kind === "quat") return <Rotation {...props} />;
  if (kind === "color") return <Colour {...props} />;
  if (kind === "entity") return <EntityLink {...props} />;
  if (kind === "asset") return <AssetPicker {...props} />;
  if (kind === "bool") return <Check label={label} value={value as boolean} onChange={set} />;
  if (kind === "text")
    return (
      <TextInput label={label} value={value as string} suggestions={suggestions} onChange={set} />
    );
  if (field.choices)
    return <Choice label={label} value={value as string} options={field.choices} onChange={set} />;
  if (/^[fiu]\d+$/.test(kind)) {
    return (
      <NumberInput
        label={label}
        value={Number(value)}
        min={min}
        max={max}
        isWhole={kind[0] !== "f"}
        onChange={check}
      />
    );
  }
  if (field.stride === 1 || field.custom) {
    const accept = (data: unknown): void => {
      checked(field, data);
      set(data);
    };
    return <JsonInput label={label} value={value} onChange={accept} />;
  }
  const setPart = (axis: number, part: number, gesture?: object): void =>
    onChange((old) => checked(field, (old as number[]).map(Number).with(axis, part)), { gesture });
  return <VectorInput label={label} value={(value as number[]).map(Number)} onChange={setPart} />;
}

export function FieldRow(props: FieldProps) {
  return (
    <Row name={props.name.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)}>
      <FieldInput {...props} />
    </Row>
  );
}
