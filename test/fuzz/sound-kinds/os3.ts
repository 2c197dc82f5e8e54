import type { SoundKind } from "./kind.ts";

export const os3: SoundKind[] = [];
