import type { System } from "../access/system.ts";

export const p800Systems: readonly System[] = [];
