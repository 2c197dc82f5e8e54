import type { System } from "../access/system.ts";

export const os3Systems: readonly System[] = [];
