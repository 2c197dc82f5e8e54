import type { Rule } from "../findings.ts";
import type { Container } from "../medium.ts";
import { flat } from "./flat.ts";

/** In the order of detection. `flat` accepts anything, so it comes last. */
export const containers: readonly Container[] = [flat];

export const containerRules: readonly Rule[] = [];
