import { toss } from "./toss.ts";
import { os3 } from "./os3.ts";
import { dmf } from "./dmf.ts";
import { p800 } from "./p800.ts";
import { gcos8 } from "./gcos8.ts";
import { labelled } from "./labelled.ts";
import type { SoundKind } from "./kind.ts";

const BY_SYSTEM: [RegExp, SoundKind[]][] = [
  [/^toss/, toss],
  [/^os3/, os3],
  [/^dmf/, dmf],
  [/^p800/, p800],
  [/^gcos8/, gcos8],
  [/^(labelled-tape|ibm-diskette|record-file)$/, labelled],
];

export const soundKindsOf = (system: string | null) => BY_SYSTEM.find(([name]) => name.test(system ?? ""))?.[1] ?? [];
