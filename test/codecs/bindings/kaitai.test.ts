import { expect, it } from "vitest";
import { snakeCase } from "../../../codecs/bindings/target.ts";
import { bindings } from "../../../codecs/index.ts";
import { catalogue } from "../../../formats/index.ts";
import { compileKaitai } from "../../support/kaitai.ts";
import { endedByValue, testLayouts } from "../../support/kinds.ts";
import { sampleLeaves, type Step } from "./leaves.ts";

const layouts = [...catalogue, ...testLayouts];
const { files, leftOut, partlyRaw } = bindings(layouts, "kaitai");
const expressed = layouts.filter(({ name }) => !leftOut.some(({ structure }) => structure === name));

const camelCase = (name: string) => snakeCase(name).replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

function follow(node: unknown, step: Step) {
  const members = node as Record<string, unknown> & { items?: unknown[] };
  if (typeof step === "number") return (members.items ?? (node as unknown[]))[step];
  return members[camelCase(typeof step === "string" ? step : step.view || "fields")];
}

function plain(value: unknown): unknown {
  if (typeof value === "string") return Array.from(value, (character) => character.charCodeAt(0));
  if (typeof value !== "object") return Number(value);
  if (Array.isArray(value) || value instanceof Uint8Array) return [...value].map(plain);
  return plain((value as { value?: number }).value ?? (value as { items: unknown }).items);
}

it.each(expressed.map((layout) => [layout.name, layout] as const))(
  "Kaitai reads the sample of %s as we do",
  async (name, layout) => {
    const { bytes, leaves } = sampleLeaves(
      layout,
      partlyRaw.some(({ structure }) => structure === name),
    );
    const parsed = (await compileKaitai(files.get(`${snakeCase(name)}.ksy`)!)).parse(bytes);
    expect(leaves.map(({ steps }) => ({ steps, expected: plain(steps.reduce(follow, parsed)) }))).toEqual(leaves);
  },
);

it("lists a layout that Kaitai cannot express, with the reason", () => {
  expect(leftOut).toContainEqual({ structure: endedByValue.name, reason: "the end of items is found by code" });
});
