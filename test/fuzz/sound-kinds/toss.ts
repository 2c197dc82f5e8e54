import type { SoundKind } from "./kind.ts";

export const toss: SoundKind[] = [];
