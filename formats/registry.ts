import type { Layout } from "../codecs/layout.ts";
import { findByName } from "../codecs/nearest.ts";
import { notLoaded } from "./access/plugin-error.ts";
import type { System } from "./access/system.ts";
import { catalogue } from "./catalogue.ts";
import { aString } from "./media/options.ts";
import { systems } from "./systems.ts";

export { catalogue, systems };

/** Adds a plugin's system, which has been checked, with its structures. */
export function addSystem(system: System): void {
  (systems as System[]).push(system);
  for (const layout of system.layouts) if (!catalogue.includes(layout)) (catalogue as Layout[]).push(layout);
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
