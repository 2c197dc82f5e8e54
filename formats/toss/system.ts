import type { System } from "../access/system.ts";

export const tossSystems: readonly System[] = [];
