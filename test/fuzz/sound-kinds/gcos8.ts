import type { SoundKind } from "./kind.ts";

export const gcos8: SoundKind[] = [];
