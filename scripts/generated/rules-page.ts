import { allRules } from "../../formats/api/validate.ts";
import { cellText, markdownTable, page } from "./markdown.ts";

export function rulesPage(): string {
  const rules = allRules();
  const families = [...new Set(rules.map(({ id }) => id.split(".")[0]))];
  const sections = families.flatMap((family) => [
    `## ${family}`,
    markdownTable(
      ["Rule", "Severity", "Finds", "Rests on"],
      rules
        .filter(({ id }) => id.startsWith(`${family}.`))
        .map(({ id, severity, summary, source }) => [`\`${id}\``, severity, cellText(summary), cellText(source)]),
    ),
  ]);
  return page("Rules", "What `platter validate` looks for. A rule's id does not change between releases.", ...sections);
}
