import { functionCodes, type FunctionName } from "../../formats/os3/layouts/codes.ts";
import { assembleCdib, DSECT } from "../../formats/os3/macro/cdib-macro.ts";
import { provisionalNote } from "../../formats/os3/macro/review.ts";
import { command, type ExitCode } from "../command.ts";
import { blockFlags, callIn, writeBlock } from "../macro-call.ts";
import { sayRemarks } from "../messages.ts";
import { readText } from "../text-input.ts";

export default command({
  operands: "CALL...",
  flags: {
    imperative: {
      type: "string",
      choices: Object.keys(functionCodes) as FunctionName[],
      describe: "Set this function code, as an imperative macro would",
    },
    equates: { type: "string", describe: "A listing of the CDIB's DSECT, whose codes replace the provisional ones" },
    strict: { type: "boolean", describe: "Refuse a CDIB that uses a provisional code" },
    ...blockFlags,
  },
  examples: [
    ["cdib 'MASTER CDIB'", "The bytes of a CDIB for the file MASTER, in hex"],
    ["cdib FILENAME=PAYROLL --imperative DMOUT -o cdib.bin", "A CDIB as it stands when a record is to be written"],
  ],
  run(operands, flags, terminal): ExitCode {
    const { bytes, provisional, warnings } = assembleCdib(callIn(operands, terminal), {
      imperative: flags.imperative,
      equates: flags.equates === undefined ? undefined : readText(flags.equates, terminal),
      strict: flags.strict,
    });
    writeBlock(bytes, flags, terminal);
    sayRemarks({ warnings, notes: provisional.length > 0 ? [provisionalNote(provisional, DSECT)] : [] }, terminal);
    return 0;
  },
});
