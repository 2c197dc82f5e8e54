import type { Lost, Rule } from "../../../media/findings.ts";
import { indexRules } from "../../rules.ts";
import type { FileStore, Place, RecordFile } from "../../volume/record-file.ts";

export interface Fault {
  readonly rule: Rule;
  readonly message: string;
}

const DIFFERENCES: readonly Rule[] = [indexRules.rightmost, indexRules.chainUnknown];

export type Reporter = Pick<FileStore, "report">;

/** What one inspection met. Checking and reading pass it on as findings; the utilities only ask about it. */
export class Faults {
  readonly #firstOfRule = new Map<Rule, Fault>();

  constructor(private readonly reportTo?: Reporter) {}

  add(rule: Rule, file: RecordFile, place: Place, message: string, cause?: string | number, lost?: Lost): void {
    this.addKnown(rule, message);
    this.reportTo?.report(rule, file, place, message, cause, lost);
  }

  /** For a fault whose cause another checker reports. */
  addKnown(rule: Rule, message: string): void {
    if (!this.has(rule)) this.#firstOfRule.set(rule, { rule, message });
  }

  has(rule: Rule): boolean {
    return this.#firstOfRule.has(rule);
  }

  /** The first fault under any of these rules. */
  among(...indexRules: readonly Rule[]): Fault | undefined {
    return [...this.#firstOfRule.values()].find(({ rule }) => indexRules.includes(rule));
  }

  /** The first error, or else the first warning. A difference from a choice of ours is neither. */
  get worst(): Fault | undefined {
    const faults = [...this.#firstOfRule.values()].filter(({ rule }) => !DIFFERENCES.includes(rule));
    return (
      faults.find(({ rule }) => rule.severity === "error") ?? faults.find(({ rule }) => rule.severity === "warning")
    );
  }
}
