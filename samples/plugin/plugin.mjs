// An example plugin. Its system and its container are invented; README.md describes them.
import { acme } from "./acme.mjs";
import { crate } from "./crate.mjs";

export const systems = [acme];
export const containers = [crate];
