import { rulesOf, type Rule, type Severity } from "../../media/findings.ts";
import { sourceIn } from "../layouts/manual.ts";

/** A TOSS rule, which rests on one section of the manual. */
export function rule(name: string, severity: Severity, section: string, summary: string): Rule {
  return rulesOf("toss")(name, severity, summary, sourceIn(section));
}
