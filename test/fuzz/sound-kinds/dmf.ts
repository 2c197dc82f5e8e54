import type { SoundKind } from "./kind.ts";

export const dmf: SoundKind[] = [];
