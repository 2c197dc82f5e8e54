import type { Rule, Severity } from "../media/findings.ts";

/** Declares the rules of one system, which all rest on one source. */
export function rulesOf(system: string, source: string): (name: string, severity: Severity, summary: string) => Rule {
  return (name, severity, summary) => ({ id: `${system}.${name}`, severity, summary, source });
}
