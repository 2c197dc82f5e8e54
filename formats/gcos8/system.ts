import type { System } from "../access/system.ts";

export const gcos8Systems: readonly System[] = [];
