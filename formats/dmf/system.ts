import type { System } from "../access/system.ts";

export const dmfSystems: readonly System[] = [];
