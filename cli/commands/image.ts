import { UsageError } from "../../codecs/errors.ts";
import { transfer } from "../../formats/api/transfer.ts";
import { flat } from "../../formats/media/containers/flat.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { imageChunks } from "../../formats/media/new-image.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { chunksOf } from "../../formats/media/source.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { contentsWithGeometry, sayMarksLost } from "../image-output.ts";
import { imageFlags, openMedium, readOptions } from "../images.ts";
import { sayOutcome, sayReading } from "../messages.ts";
import { forceFlag, writeBinary } from "../output.ts";

const ENDINGS = containers.flatMap(({ endings }) => endings).join(", ");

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
    const whole = target === flat ? medium.payload : medium.file;
    writeBinary(
      isCopy ? chunksOf(whole) : imageChunks(transferred?.image ?? contentsWithGeometry(medium, options), target),
      flags,
      terminal,
    );
    sayIdleFlagsFor(flags, [medium], options, terminal);
    sayMarksLost(medium, target, terminal);
    if (transferred !== undefined) sayOutcome(transferred, terminal);
    return sayReading({ findings: [...medium.findings()], provisional: [] }, terminal);
  },
});
