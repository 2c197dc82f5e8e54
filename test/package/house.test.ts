// The shape of the source, as docs/architecture.md draws it.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

const SYSTEMS = ["toss", "os3", "dmf", "gcos8", "p800"];

/** From the top down. Folders on one floor may not import each other. */
const FLOORS = [
  ["cli/"],
  ["viewer/"],
  ["formats/index.ts", "formats/host.ts"],
  ["formats/api/"],
  ["formats/registry.ts"],
  ["formats/catalogue.ts"],
  ["formats/systems.ts"],
  SYSTEMS.map((system) => `formats/${system}/`),
  ["formats/labelled/"],
  ["formats/records/"],
  ["formats/dump/"],
  ["formats/access/"],
  ["formats/media/"],
  ["codecs/"],
];

const sourcesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((path) => `${folder}/${path.replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith(".ts"));

/** Types count too. */
const imports = ["cli", "viewer", "formats", "codecs"].flatMap(sourcesIn).flatMap((from) =>
  ts
    .preProcessFile(readFileSync(from, "utf8"))
    .importedFiles.filter(({ fileName }) => /^\..*\.ts$/.test(fileName))
    .map(({ fileName }) => [from, posix.join(posix.dirname(from), fileName)] as const),
);

/** One cycle among the edges, or nothing. */
function cycleIn(edges: readonly (readonly [string, string])[]) {
  const targets = new Map<string, string[]>();
  for (const [from, to] of edges) targets.set(from, [...(targets.get(from) ?? []), to]);
  const cleared = new Set<string>();
  const visit = (node: string, path: string[]): string[] | undefined => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    for (const next of cleared.has(node) ? [] : (targets.get(node) ?? [])) {
      const cycle = visit(next, [...path, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
    return undefined;
  };
  return [...targets.keys()].map((node) => visit(node, [])).find(Boolean);
}

it("finds a cycle where there is one", () => {
  const edges = ["ab", "bc", "cd", "db"].map((pair) => [pair[0], pair[1]] as const);
  expect([cycleIn(edges), cycleIn(edges.slice(0, 3))]).toEqual([["b", "c", "d", "b"], undefined]);
  expect(imports).toContainEqual(["formats/api/volumes.ts", "formats/api/detect.ts"]);
});

it("imports point down the house", () => {
  const roomOf = (path: string) => FLOORS.flat().find((room) => path.startsWith(room))!;
  const floorOf = (path: string) => FLOORS.findIndex((rooms) => rooms.includes(roomOf(path)));
  expect(imports.flat().filter((path) => floorOf(path) < 0)).toEqual([]);
  expect(imports.filter(([from, to]) => roomOf(from) !== roomOf(to) && floorOf(from) >= floorOf(to))).toEqual([]);
});

it("no files import each other, however indirectly", () => {
  expect(cycleIn(imports)).toBeUndefined();
});

it("no sibling folders import each other, however indirectly", () => {
  const betweenSiblings = imports.flatMap(([from, to]) => {
    const [left, right] = [posix.dirname(from).split("/"), posix.dirname(to).split("/")];
    const depth = left.findIndex((step, at) => step !== right[at]) + 1;
    return depth > 0 && right.length >= depth
      ? [[left.slice(0, depth).join("/"), right.slice(0, depth).join("/")] as const]
      : [];
  });
  expect(cycleIn(betweenSiblings)).toBeUndefined();
});

it.each(SYSTEMS)("%s has the shape of a system", (system) => {
  const folder = `formats/${system}`;
  const expected = [
    ...["index.ts", "system.ts", "rules.ts", "volume-set.ts", "layouts/catalogue.ts"],
    ...["volume/probe.ts", "changes", "engine/engine.ts", "engine/outcome.ts"],
  ];
  expect(expected.filter((path) => !existsSync(`${folder}/${path}`))).toEqual([]);
  expect(sourcesIn(folder).filter((path) => path.endsWith("/rules.ts"))).toEqual([`${folder}/rules.ts`]);
});
