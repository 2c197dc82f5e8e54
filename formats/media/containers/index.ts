import type { Rule } from "../findings.ts";
import type { Container } from "../medium.ts";
import { aws, het } from "./aws/container.ts";
import { flat } from "./flat.ts";
import { imd } from "./imd/container.ts";
import { p7b } from "./p7b/container.ts";
import { rules } from "./rules.ts";
import { simh } from "./simh/container.ts";
import { td0 } from "./td0/container.ts";
import { tpc } from "./tpc/container.ts";

const known: Container[] = [imd, td0, het, aws, simh, tpc, p7b, flat];

/** In the order of detection. `flat` accepts anything, so it comes last. */
export const containers: readonly Container[] = known;

/** Adds a plugin's container, which has been checked. */
export function addContainer(container: Container): void {
  known.splice(known.indexOf(flat), 0, container);
}

export const containerRules: readonly Rule[] = Object.values(rules);
