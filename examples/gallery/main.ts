import { defineSystem, Renderer, start } from "minamo";
import { highlight } from "sugar-high";
import { EXAMPLES } from "./catalog.ts";
import { readSources } from "./sources.ts" with { type: "macro" };

const wanted = new URLSearchParams(location.search).get("example");
const example = EXAMPLES.find(({ name }) => name === wanted) ?? EXAMPLES[0];
document.title = `${example.title} · Minamo`;

function append<Tag extends keyof HTMLElementTagNameMap>(
  parent: string,
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
): void {
  document.querySelector(parent)?.append(Object.assign(document.createElement(tag), properties));
}

append("nav", "a", { href: "game/", textContent: "Play Lantern River" });
for (const { name, title } of EXAMPLES) {
  const className = name === example.name ? "current" : "";
  append("nav", "a", { href: `?example=${name}`, textContent: title, className });
}
for (const { name, text } of readSources()[example.name]) {
  append("#source", "h2", { textContent: name });
  const imports = /^import [^;]*;\n/gm;
  append("#source", "pre", { innerHTML: highlight(text.replace(imports, "")) });
  const folded = highlight(text.match(imports)?.join("") ?? "");
  if (text.includes("import ")) {
    append("#source", "details", { innerHTML: `<summary>Imports</summary><pre>${folded}</pre>` });
  }
}

const figures = document.querySelector("#figures") as HTMLElement;
const showFigures = defineSystem({
  name: "showFigures",
  phase: "frame",
  runIf: (world) => world.time.frameCount % 30 === 2,
  run(world) {
    const { drawCalls, triangles } = world.resource(Renderer).stats;
    const counts = { entities: world.entityCount, "draw calls": drawCalls, triangles };
    const parts = Object.entries(counts).map(
      ([name, count]) => `${name} ${count.toLocaleString("en")}`,
    );
    figures.textContent = parts.join(" · ");
  },
});

const app = await start((await example.load()).default);
app.addSystem(showFigures);
// For the browser's console.
Object.assign(globalThis, { app });
