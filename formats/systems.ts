import type { System } from "./access/system.ts";
import { dmfSystems } from "./dmf/system.ts";
import { gcos8Systems } from "./gcos8/system.ts";
import { labelledSystems } from "./labelled/system.ts";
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
