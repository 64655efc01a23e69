import earcut from "earcut";
import { type Format, type Input, plainText, utf8 } from "./format.ts";

/** One statement a line, with its keyword in lower case at the start, and points in its numbers. */
function statements(bytes: Uint8Array, warn: Input["warn"]): string {
  return plainText(bytes, warn)
    .replace(/ \\[ \t]*\n/g, " ")
    .replace(/^[ \t]+|[ \t]+$/gm, "")
    .replace(
      /^(v[nt]?|[fglops]|usemtl|mtllib|newmtl)[ \t]+/gim,
      (_, word) => `${word.toLowerCase()} `,
    )
    .replace(/^(v[nt]?|[flp]|K[adse]|N[si]|d|Tr)[ \t][^\n]*[,#].*/gm, (line) =>
      line.replace(/\s*#.*/, "").replace(/(?<=\d),(?=\d)/g, "."),
    );
}

/** Assimp would say nothing of the line, or would make a wrong vertex of it. */
function check(text: string): void {
  const counts = { v: 0, vt: 0, vn: 0 };
  const lines = text.split("\n");
  const fail = (index: number, fault: string): never => {
    throw new Error(`in "${lines[index].slice(0, 60)}", ${fault}`);
  };
  let last = { index: 0, vertex: 0 };
  for (const [index, line] of lines.entries()) {
    const [word, ...values] = line.split(/\s+/);
    if (word === "v" || word === "vt" || word === "vn") {
      counts[word]++;
      if (values.length < (word === "vt" ? 1 : 3)) fail(index, "a number is missing");
      if (word === "v" && !values.every((value) => Number.isFinite(Number(value))))
        fail(index, "something is not a number");
    }
    for (const corner of /^[flp]$/.test(word) ? values : []) {
      const vertex = Number.parseInt(corner, 10);
      if (!vertex || vertex < -counts.v) fail(index, `there is no vertex ${corner}`);
      if (vertex > last.vertex) last = { index, vertex };
    }
  }
  if (counts.v === 0) throw new Error("it has no vertices. Is it an OBJ file?");
  if (last.vertex > counts.v)
    fail(last.index, `there is no vertex ${last.vertex}: the file has ${counts.v}`);
}

/** Assimp loses triangles of concave polygons, so those of over four corners are cut up here. */
function triangulated(text: string): string {
  const points: number[][] = [];
  return text.replace(/^(v|f) (.*)/gm, (line, word, rest: string) => {
    const parts = rest.split(/\s+/);
    if (word === "v") points.push(parts.map(Number));
    if (word === "v" || parts.length <= 4) return line;
    const corners = parts
      .map((part) => Number.parseInt(part, 10))
      .map((index) => points.at(index > 0 ? index - 1 : index) as number[]);
    if (!corners.every(Boolean)) return line;
    const areaAbout = (axis: number, ring: number[][]): number => {
      const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
      return ring.reduce(
        (sum, point, at) =>
          sum +
          (ring.at(at - 1) as number[])[u] * point[v] -
          (ring.at(at - 1) as number[])[v] * point[u],
        0,
      );
    };
    const [axis] = [0, 1, 2].sort(
      (a, b) => Math.abs(areaAbout(b, corners)) - Math.abs(areaAbout(a, corners)),
    );
    const indices = earcut(
      corners.flatMap((point) => [point[(axis + 1) % 3], point[(axis + 2) % 3]]),
    );
    const way = areaAbout(axis, corners);
    const faces = Array.from({ length: indices.length / 3 }, (_, face) => {
      const triangle = indices.slice(face * 3, face * 3 + 3);
      if (
        areaAbout(
          axis,
          triangle.map((at) => corners[at]),
        ) *
          way <
        0
      )
        triangle.reverse();
      return `f ${triangle.map((at) => parts[at]).join(" ")}`;
    });
    return faces.join("\n") || line;
  });
}

/** A statement may name one file with spaces in its name, or several files. */
function materialsOf(text: string, { path, files, warn }: Input): string {
  const lists = Array.from(text.matchAll(/^mtllib (.*)/gm), ([, list]) => list);
  const names = [
    ...new Set(lists.flatMap((list) => (files.find(list) ? list : list.split(/(?<=\.mtl)\s+/i)))),
  ];
  const namesake = path.replace(/^.*[\\/]/, "").replace(/\.[^.]*$/, ".mtl");
  const texts = (names.length > 0 ? names : [namesake]).map((name) => {
    const bytes = files.read(name) ?? files.read(namesake);
    if (!bytes && names.length > 0) warn(`its materials, "${name}", were not found.`);
    return bytes ? statements(bytes, warn) : "";
  });
  // Exporters put normal maps in the bump slot. One that turns out to be none is dropped later.
  return texts.join("").replace(/^(map_)?bump[ \t]+(-bm\s+\S+\s+)?/gim, "norm ");
}

export const obj: Format = {
  title: "OBJ",
  prepare(input) {
    const text = statements(input.bytes, input.warn);
    check(text);
    // Assimp refuses a library with nothing in it.
    const materials = utf8(`newmtl DefaultMaterial\n${materialsOf(text, input)}`);
    const groups = new Set(Array.from(text.matchAll(/^s (\S+)/gm), ([, group]) => group));
    return {
      source: {
        name: "model.obj",
        bytes: utf8(`mtllib model.mtl\n${triangulated(text).replace(/^mtllib .*/gm, "")}`),
        linked: (name) => (name.endsWith("model.mtl") ? materials : undefined),
      },
      isSmooth: groups.size === 1 && !groups.has("off") && !groups.has("0"),
    };
  },
};
