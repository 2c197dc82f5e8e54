import { createHash } from "node:crypto";
import type { Hasher } from "../formats/api/keep/fixity.ts";

export const nodeHasher = (): Hasher => createHash("sha256");
