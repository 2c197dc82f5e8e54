import type { SoundKind } from "./kind.ts";

export const labelled: SoundKind[] = [];
