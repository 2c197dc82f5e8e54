import { cellOf, headingOf, type TableCell } from "../../formats/access/table-cells.ts";
import { identify, objectionLine, plainFileAdvice, type Identity } from "../../formats/api/identify.ts";
import { isBare } from "../../formats/media/containers/flat.ts";
import { geometryText } from "../../formats/media/geometry.ts";
import { commentLines } from "../../formats/media/image-label.ts";
import type { Medium } from "../../formats/media/medium.ts";
import { command, type ExitCode } from "../command.ts";
import { eachImage } from "../each-image.ts";
import { sayIdleImageFlags } from "../idle-flags.ts";
import { imageFlags, readOptions } from "../images.ts";
import { sayDamage, sayReading, sayRefusal } from "../messages.ts";
import { jsonFlag, linesText, printJson } from "../output.ts";

function labelFacts({ label }: Identity): [string, TableCell][] {
  return [
    ...commentLines(label).map((line, index): [string, TableCell] => [index === 0 ? "comment" : "", line]),
    ["imaged", label?.date?.replace("T", " ")],
  ];
}

function identityText(identity: Identity): string {
  const { image, container, containerDescription, system, systemTitle, volume, geometry, files, objections } = identity;
  const facts: [string, TableCell][] = [
    ["wrappers", identity.wrapping?.wrappers.join(", then ")],
    ["container", `${container} (${containerDescription})`],
    ...labelFacts(identity),
    ["system", system === null ? "unknown" : `${system} (${systemTitle})`],
    ["volume", volume === null ? undefined : `${volume.name || "unnamed"} (${volume.description})`],
    ["geometry", geometry === null ? undefined : `${geometryText(geometry)} (cylinders, heads, sectors, bytes)`],
    ...Object.entries(volume?.details ?? {}).map(([key, value]): [string, TableCell] => [
      headingOf(key).toLowerCase(),
      cellOf(value),
    ]),
    ["files", system === null ? undefined : files],
  ];
  const known = facts.filter(([, value]) => value !== undefined && value !== "");
  const width = Math.max(...known.map(([label]) => label.length)) + 2;
  const reasons =
    objections.length === 0
      ? []
      : ["  not recognised as:", ...objections.map((objection) => `  ${objectionLine(objection)}`)];
  const heading = (label: string): string => (label === "" ? "" : `${label}:`).padEnd(width);
  return linesText([image, ...known.map(([label, value]) => `  ${heading(label)}${value}`), ...reasons]);
}

export default command({
  operands: "FILE...",
  flags: { json: jsonFlag, ...imageFlags },
  examples: [["identify samples/bank.imd", "The container, system and geometry of an image"]],
  run(paths, flags, terminal): ExitCode {
    const options = readOptions(flags, terminal);
    const images: Identity[] = [];
    const media: Medium[] = [];
    const code = eachImage(paths, flags, terminal, (medium) => {
      media.push(medium);
      const identity = identify(medium, options);
      images.push(identity);
      if (!flags.json) terminal.write(identityText(identity));
      sayDamage(medium, terminal);
      const isUnknown = identity.system === null && (isBare(medium) || options.system !== undefined);
      if (isUnknown) {
        const advice = plainFileAdvice(medium, options);
        const why =
          advice === undefined
            ? "is not recognised: no known container or label starts at offset 0"
            : `is no image: ${advice}`;
        sayRefusal(`${medium.name} ${why}`, terminal);
      }
      const code = sayReading({ ...identity, findings: medium.findings() }, terminal);
      return isUnknown ? 1 : code;
    });
    const systems = images.map(({ system }) => system);
    sayIdleImageFlags(flags, media, systems, terminal);
    if (flags.json) printJson({ images }, terminal);
    return code;
  },
});
