import { plural } from "../../codecs/wording.ts";
import { fullMessage } from "../../formats/access/losses.ts";
import { imageRules, validate } from "../../formats/api/validate.ts";
import { Findings, hasErrors, type Finding } from "../../formats/media/findings.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { command, type ExitCode } from "../command.ts";
import { eachImage, worst } from "../each-image.ts";
import { reopened, sayIdleFlagsFor, sayIdleFormat } from "../idle-flags.ts";
import { imageFlags, recordFormatFlags, recordOptions } from "../images.ts";
import { placeOf } from "../messages.ts";
import { jsonFlag, linesText, printJson } from "../output.ts";
import { inputName } from "../text-input.ts";

const SEVERITIES = ["error", "warning", "note"] as const;

function imageText(image: string, all: readonly Finding[]): string {
  const findings = all.filter((finding) => finding.image === image);
  const groups = SEVERITIES.map((severity) => findings.filter((finding) => finding.severity === severity));
  const counts = groups.flatMap((group, index) =>
    group.length === 0 ? [] : [plural(group.length, SEVERITIES[index])],
  );
  const lines = groups
    .flat()
    .flatMap((finding) => [
      `  ${finding.severity} ${finding.rule} at ${placeOf(finding)}${finding.count > 1 ? ` (${finding.count} times)` : ""}`,
      `    ${fullMessage(finding)}`,
      `    See: ${finding.source}`,
    ]);
  return linesText([`${image}: ${counts.join(", ") || "no findings"}`, ...lines]);
}

export default command({
  operands: "IMAGE...",
  flags: { json: jsonFlag, ...recordFormatFlags, ...imageFlags },
  examples: [
    ["validate samples/bank.img samples/bank.imd", "Every finding in each image; exits with 1 if any is an error"],
  ],
  run(paths, flags, terminal): ExitCode {
    const [media, broken] = [new Array<Medium>(), new Findings()];
    const checked = new Set<string>();
    const collect = (medium: Medium): ExitCode => {
      media.push(medium);
      checked.add(medium.name);
      return 0;
    };
    const code = eachImage([...new Set(paths)], flags, terminal, collect, (path, reason) => {
      broken.addInFile(imageRules.unreadable, inputName(path), 0, reason);
      checked.add(inputName(path));
    });
    const options = recordOptions(flags, terminal);
    const findings = [...broken.list(), ...validate(media, options)];
    sayIdleFlagsFor(flags, media, options, terminal);
    sayIdleFormat(reopened(media, options), options, terminal);
    if (flags.json) printJson({ findings }, terminal);
    else for (const image of checked) terminal.write(imageText(image, findings));
    return worst(code, hasErrors(findings) ? 1 : 0);
  },
});
