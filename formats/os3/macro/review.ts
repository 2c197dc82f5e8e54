import { InputError } from "../../../codecs/errors.ts";
import type { DeviceClass } from "../layouts/codes.ts";
import type { CodeTable } from "./code-table.ts";
import type { ScannedRib } from "./entries.ts";
import { operandOf, type Keyword } from "./keywords.ts";
import { ribProblems, type RibProblem } from "./problems.ts";

/** The provisional codes that a RIB uses, each once. */
export function provisionalIn({ start, entries, end }: ScannedRib, codes: CodeTable): string[] {
  const used = new Set<string>();
  if (codes.start.provisional && start === codes.start.code) used.add(`${codes.start.symbol} (start mark)`);
  for (const { keyword, code, value } of entries) {
    const known = codes.meaningOf(parseInt(code, 16));
    if (keyword === null || known === undefined) continue;
    if (known.provisional) used.add(known.symbol);
    const isNamed = typeof value === "string" && operandOf(keyword).choices !== undefined;
    if (isNamed && codes.isProvisionalValue(keyword, value)) used.add(`RB$${value} (${keyword}=${value})`);
    if (keyword === "RCSZ" && typeof value === "object") used.add("the form of RCSZ=(r)");
  }
  if (codes.end.provisional && end === codes.end.code) used.add(`${codes.end.symbol} (end mark)`);
  return [...used];
}

export function provisionalNote(names: readonly string[], listing: string = "a RIBEQU listing"): string {
  return `provisional codes, which OS/3 would not know: ${names.join(", ")}; --equates takes ${listing} to replace them`;
}

export function refuseProvisional(names: readonly string[], listing?: string): void {
  if (names.length > 0) throw new InputError(`--strict refuses ${provisionalNote(names, listing)}`);
}

export function problemsIn({ entries }: ScannedRib, device: DeviceClass | undefined): RibProblem[] {
  const values: Record<string, unknown> = {};
  const indirect = new Set<Keyword>();
  for (const entry of entries) {
    if (entry.keyword !== null && entry.indirect !== undefined) indirect.add(entry.keyword);
    else if (entry.keyword !== null) values[entry.keyword] = entry.value;
  }
  return ribProblems({ values, indirect }, device);
}
