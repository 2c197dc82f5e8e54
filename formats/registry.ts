import type { Layout } from "../codecs/layout.ts";
import { findByName } from "../codecs/nearest.ts";
import { notLoaded } from "./access/plugin-error.ts";
import type { System } from "./access/system.ts";
import { dmfSystems } from "./dmf/system.ts";
import { gcos8Systems } from "./gcos8/system.ts";
import { labelledSystems } from "./labelled/system.ts";
import { mediaLayouts } from "./media/layouts.ts";
import { aString } from "./media/options.ts";
import { os3Systems } from "./os3/system.ts";
import { p800Systems } from "./p800/system.ts";
import { tossSystems } from "./toss/system.ts";

const known: System[] = [
  ...tossSystems,
  ...os3Systems,
  ...dmfSystems,
  ...gcos8Systems,
  ...p800Systems,
  ...labelledSystems,
];

const layouts: Layout[] = [...new Set([...known.flatMap((system) => system.layouts), ...mediaLayouts])];

/** Every system. Where two are equally sure of an image, the earlier has it. */
export const systems: readonly System[] = known;

/** Every declared structure. */
export const catalogue: readonly Layout[] = layouts;

/** Adds a plugin's system, which has been checked, with its structures. */
export function addSystem(system: System): void {
  known.push(system);
  for (const layout of system.layouts) if (!layouts.includes(layout)) layouts.push(layout);
}

export function systemNamed(name: string): System {
  return findByName("system", name, systems, (system) => system.name);
}

/** For the commands that take `--structures`. */
export function layoutNamed(name: string, among: readonly Layout[]): Layout {
  return findLayout(name, among, "; if it is your own, --structures FILE");
}

function findLayout(name: string, among: readonly Layout[], hint?: string): Layout {
  const family = aString("the name of a structure", name).toLowerCase().replace(/\..*/s, ".");
  const names = among.map((layout) => layout.name);
  if (family.endsWith(".") && !names.some((own) => own.toLowerCase().startsWith(family)))
    throw notLoaded("structure", name, names, hint);
  return findByName("structure", name, among, (layout) => layout.name);
}

/** Finds a structure by its name, such as `toss.vtoc-record`. */
export function structureNamed(name: string): Layout {
  return findLayout(name, catalogue);
}
