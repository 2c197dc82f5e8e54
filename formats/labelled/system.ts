import type { System } from "../access/system.ts";

export const labelledSystems: readonly System[] = [];
