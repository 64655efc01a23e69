import type { Plan } from "./compile.ts";

const quoted = (text: string): string =>
  `"${text.replace(/["<>#]/g, (sign) => `#${sign.charCodeAt(0)};`)}"`;

/** A flowchart with a node for each pass and an arrow for what it hands on. */
export function planToMermaid({ steps, dropped }: Plan): string {
  const lines = steps.map((step, index) => `p${index}[${quoted(step.name)}]`);
  for (const [index, step] of steps.entries()) {
    for (const [source, uses] of Map.groupBy(step.sources, (use) => use.step)) {
      const label = quoted(uses.map((use) => use.handle.name).join(", "));
      lines.push(`p${steps.indexOf(source)} -->|${label}| p${index}`);
    }
  }
  for (const [index, name] of dropped.entries()) {
    lines.push(`d${index}[${quoted(`${name} (dropped)`)}]`, `style d${index} stroke-dasharray: 4`);
  }
  return ["flowchart TD", ...lines].join("\n  ");
}
