import { convertImage } from "../../formats/api/convert-image.ts";
import { command, type ExitCode } from "../command.ts";
import { sayOtherContainer } from "../endings.ts";
import { sayIdleFlagsFor } from "../idle-flags.ts";
import { openMedium, readOptions } from "../images.ts";
import { sayOutcome, sayReading, sayRemarks } from "../messages.ts";
import { containerFlags, containersGiven, refuseMistakenContainer } from "../output-container.ts";
import { writeBinary } from "../output.ts";

export default command({
  operands: "IN",
  flags: { ...containerFlags, output: { ...containerFlags.output, required: true } },
  examples: [["image samples/bank.imd -o bank.img", "An ImageDisk file as a flat image"]],
  run([path], given, terminal): ExitCode {
    const { target, container } = containersGiven(given);
    const flags = { ...given, container };
    const options = readOptions(flags, terminal);
    const medium = openMedium(path, flags, terminal);
    refuseMistakenContainer(medium, flags);
    const converted = convertImage(medium, target.name, options);
    writeBinary(converted.chunks(), flags, terminal);
    sayOtherContainer(flags.output, target, terminal);
    sayIdleFlagsFor(flags, [medium], options, terminal, converted.transferred === undefined ? "open" : "create");
    sayRemarks(converted, terminal);
    if (converted.transferred !== undefined) sayOutcome(converted.transferred, terminal);
    return sayReading(converted, terminal);
  },
});
