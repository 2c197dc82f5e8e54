import type { Rule } from "../findings.ts";
import type { Container } from "../medium.ts";
import { aws, het } from "./aws/container.ts";
import { flat } from "./flat.ts";
import { imd } from "./imd/container.ts";
import { rules } from "./rules.ts";
import { simh } from "./simh/container.ts";

/** In the order of detection. `flat` accepts anything, so it comes last. */
export const containers: readonly Container[] = [imd, het, aws, simh, flat];

export const containerRules: readonly Rule[] = Object.values(rules);
