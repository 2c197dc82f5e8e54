import type { SoundKind } from "./kind.ts";

export const p800: SoundKind[] = [];
