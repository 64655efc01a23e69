import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

interface ButtonProps {
  readonly children: ComponentChildren;
  readonly title?: string;
  /** For one that shows only a sign. */
  readonly label?: string;
  readonly isOn?: boolean;
  readonly disabled?: boolean;
  readonly class?: string;
  onClick(event: MouseEvent): unknown;
}

export function Button({ label, isOn, title = label, ...rest }: ButtonProps) {
  return <button type="button" aria-label={label} aria-pressed={isOn} title={title} {...rest} />;
}

interface TabsProps<Name> {
  readonly names: readonly Name[];
  readonly value: Name;
  onChange(name: Name): void;
}

export function Tabs<Name extends string>({ names, value, onChange }: TabsProps<Name>) {
  return (
    <div class="tabs" role="tablist">
      {names.map((name) => (
        <button
          type="button"
          role="tab"
          aria-selected={name === value}
          onClick={() => onChange(name)}
        >
          {name}
        </button>
      ))}
    </div>
  );
}

type Option = string | readonly [value: string, text: string];

interface ChoiceProps {
  readonly label: string;
  readonly value: string;
  readonly options: readonly Option[];
  onChange(value: string): unknown;
}

export function Choice({ label, value, options, onChange }: ChoiceProps) {
  const pairs = options.map((option) => (typeof option === "string" ? [option, option] : option));
  if (!pairs.some(([each]) => each === value)) pairs.unshift([value, value]);
  const choose = ({
    currentTarget: select,
  }: Event & { currentTarget: HTMLSelectElement }): void => {
    const chosen = select.value;
    // It shows the new value only if that is taken.
    select.value = value;
    select.blur();
    onChange(chosen);
  };
  return (
    <select aria-label={label} value={value} onChange={choose}>
      {pairs.map(([each, text]) => (
        <option key={each} value={each}>
          {text}
        </option>
      ))}
    </select>
  );
}

/** A list of commands, of which the label is always shown. */
export function Actions({ label, options, onChange }: Omit<ChoiceProps, "value">) {
  return (
    <Choice
      label={label}
      value=""
      options={[["", `${label}…`], ...options]}
      onChange={(chosen) => chosen && onChange(chosen)}
    />
  );
}

export function Row({ name, children }: { name: string; children: ComponentChildren }) {
  return (
    <div class="row">
      <span title={name}>{name}</span>
      <div>{children}</div>
    </div>
  );
}

interface SectionProps {
  readonly title: string;
  readonly children?: ComponentChildren;
  onRemove?(): unknown;
}

export function Section({ title, children, onRemove }: SectionProps) {
  return (
    <details class="section" open aria-label={title}>
      <summary>{title}</summary>
      {onRemove && (
        <Button class="remove" label={`Remove ${title}`} onClick={onRemove}>
          ✕
        </Button>
      )}
      {children}
    </details>
  );
}

/** A button that opens a panel. Choosing a button in it, or pressing elsewhere, closes it. */
export function Menu({ label, children }: { label: string; children: () => ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isOpen) return undefined;
    const stop = new AbortController();
    const closeIf = (type: string, test: (event: Event) => unknown): void =>
      document.addEventListener(type, (event) => test(event) && setOpen(false), {
        signal: stop.signal,
      });
    closeIf("pointerdown", ({ target }) => !root.current?.contains(target as Node));
    closeIf("click", ({ target }) => (target as Element).closest(".popup button"));
    closeIf("keydown", (event) => (event as KeyboardEvent).key === "Escape");
    root.current?.querySelector("input")?.focus();
    root.current?.querySelector(".popup")?.scrollIntoView({ block: "nearest" });
    return () => stop.abort();
  }, [isOpen]);
  return (
    <div class="menu" ref={root}>
      <button type="button" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {label}
      </button>
      {isOpen && <div class="popup">{children()}</div>}
    </div>
  );
}
