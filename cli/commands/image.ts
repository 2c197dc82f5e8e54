import { UsageError } from "../../codecs/errors.ts";
import { transfer } from "../../formats/api/transfer.ts";
import { containers } from "../../formats/media/containers/index.ts";
import type { Container, Medium } from "../../formats/media/medium.ts";
import { imageChunks } from "../../formats/media/new-image.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { chunksOf } from "../../formats/media/source.ts";
import { command, type ExitCode } from "../command.ts";
import { contentsWithGeometry } from "../image-output.ts";
import { imageFlags, openMedium, readOptions } from "../images.ts";
import { sayDamage, sayOutcome, sayReading } from "../messages.ts";
import { forceFlag, writeBinary } from "../output.ts";
import type { Terminal } from "../terminal.ts";

const ENDINGS = containers.flatMap(({ endings }) => endings).join(", ");

function sayLosses(medium: Medium, target: Container, terminal: Terminal): void {
  const { marksDamage } = target;
  const lost = `a ${target.title} cannot mark them`;
  sayDamage(medium, terminal, marksDamage ? {} : { missing: "they are written as zeroes", bad: lost });
  const deleted = medium.flaws.filter(({ kind }) => kind === "deleted").length;
  if (deleted > 0 && !marksDamage) terminal.say(`note: ${deleted} sectors have deleted-data marks; ${lost}`);
}

export default command({
  operands: "IN",
  flags: {
    output: { type: "string", alias: "o", required: true, describe: `Its ending chooses the container: ${ENDINGS}` },
    to: { type: "string", describe: "The container, where the output's name does not say" },
    force: forceFlag,
    ...imageFlags,
  },
  examples: [["image samples/bank.imd -o bank.img", "An ImageDisk file as a flat image"]],
  run([path], flags, terminal): ExitCode {
    const target = flags.to === undefined ? containerForOutput(flags.output) : containerNamed(flags.to);
    if (target === undefined)
      throw new UsageError(
        `${flags.output} does not say which container to write; end it with one of ${ENDINGS}, or give --to`,
      );
    const options = readOptions(flags, terminal);
    const medium = openMedium(path, flags, terminal);
    const transferred = target.kind === medium.kind ? undefined : transfer(medium, options);
    // A copy keeps what rewriting would lose, such as an ImageDisk comment or the order of its sectors.
    const isCopy = target === medium.container && target.kind === "disk";
    writeBinary(
      isCopy ? chunksOf(medium.file) : imageChunks(transferred?.image ?? contentsWithGeometry(medium, options), target),
      flags,
      terminal,
      [path],
    );
    sayLosses(medium, target, terminal);
    if (transferred !== undefined) sayOutcome(transferred, terminal);
    return sayReading({ findings: [...medium.findings()], provisional: [] }, terminal);
  },
});
