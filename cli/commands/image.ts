import { UsageError } from "../../codecs/errors.ts";
import { convertImage } from "../../formats/api/convert-image.ts";
import { containers } from "../../formats/media/containers/index.ts";
import { containerForOutput, containerNamed } from "../../formats/media/open.ts";
import { command, type ExitCode } from "../command.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { imageFlags, openMedium, readOptions } from "../images.ts";
import { sayOutcome, sayReading, sayRemarks } from "../messages.ts";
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
    const converted = convertImage(medium, target.name, options);
    writeBinary(converted.chunks(), flags, terminal);
    sayIdleFlagsFor(flags, [medium], options, terminal);
    sayRemarks(converted, terminal);
    if (converted.transferred !== undefined) sayOutcome(converted.transferred, terminal);
    return sayReading({ findings: [...converted.findings], provisional: [] }, terminal);
  },
});
