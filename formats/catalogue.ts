// Apart from the list of systems, so that a command which needs only that does not declare every structure.
import type { Layout } from "../codecs/layout.ts";
import { mediaLayouts } from "./media/layouts.ts";
import { systems } from "./systems.ts";

/** Every declared structure. */
export const catalogue: readonly Layout[] = [
  ...new Set([...systems.flatMap(({ layouts }) => layouts), ...mediaLayouts]),
];
