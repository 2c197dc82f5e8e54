import type { Layout } from "../codecs/layout.ts";
import { findByName } from "../codecs/nearest.ts";
import type { System } from "./access/system.ts";
import { dmfSystems } from "./dmf/system.ts";
import { gcos8Systems } from "./gcos8/system.ts";
import { labelledSystems } from "./labelled/system.ts";
import { mediaLayouts } from "./media/layouts.ts";
import { os3Systems } from "./os3/system.ts";
import { p800Systems } from "./p800/system.ts";
import { tossSystems } from "./toss/system.ts";

/** Every system. Where two are equally sure of an image, the earlier has it. */
export const systems: readonly System[] = [
  ...tossSystems,
  ...os3Systems,
  ...dmfSystems,
  ...gcos8Systems,
  ...p800Systems,
  ...labelledSystems,
];

/** Every declared structure. */
export const catalogue: readonly Layout[] = [
  ...new Set([...systems.flatMap((system) => system.layouts), ...mediaLayouts]),
];

export function systemNamed(name: string): System {
  return findByName("system", name, systems, (system) => system.name);
}

/** Finds a structure by its name, such as `toss.vtoc-record`. */
export function structureNamed(name: string): Layout {
  return findByName("structure", name, catalogue, (layout) => layout.name);
}
