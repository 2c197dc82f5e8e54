import type { Findings, Lost, Rule } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { linkedSector } from "../layouts/sector.ts";

/** A finding that is not yet tied to an image. */
export interface Fault {
  readonly rule: Rule;
  /** In the payload. */
  readonly offset: number;
  readonly message: string;
  readonly file?: string;
  readonly cause?: string | number;
  readonly lost?: Lost;
}

export function report(findings: Findings, medium: Medium, faults: Iterable<Fault>): void {
  for (const { rule, offset, message, file, cause, lost } of faults) {
    findings.add(rule, medium, offset, message, { sector: Math.floor(offset / linkedSector.size), file, cause, lost });
  }
}
