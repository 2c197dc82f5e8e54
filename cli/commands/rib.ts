import { assembleRib } from "../../formats/os3/macro/assemble.ts";
import { parseSymbols } from "../../formats/os3/macro/expressions.ts";
import { provisionalNote } from "../../formats/os3/macro/review.ts";
import { command, type ExitCode } from "../command.ts";
import { blockFlags, callIn, writeBlock } from "../macro-call.ts";
import { sayRemarks } from "../messages.ts";
import { readText } from "../text-input.ts";

export default command({
  operands: "CALL...",
  flags: {
    symbol: { type: "strings", describe: "The value of a symbol, as NAME=VALUE; give it once for each" },
    equates: { type: "string", describe: "A RIBEQU listing, whose codes replace the provisional ones" },
    strict: { type: "boolean", describe: "Refuse a RIB that uses a provisional code" },
    device: {
      type: "string",
      choices: ["disk", "tape", "printer", "card"],
      describe: "Apply this device's rules, not those that the keywords suggest",
    },
    ...blockFlags,
  },
  examples: [
    ["rib 'BFSZ=256,IOA1=BUFF' --symbol BUFF=0x1000", "The bytes of a RIB, in hex"],
    [
      "rib 'BASE=(11,MEM),BFSZ=.SIZE' --symbol MEM=0 --symbol SIZE=4 -o rib.bin",
      "An indirect value, counted from a register",
    ],
  ],
  run(operands, flags, terminal): ExitCode {
    const { bytes, provisional, warnings } = assembleRib(callIn(operands, terminal), {
      symbols: parseSymbols(flags.symbol),
      equates: flags.equates === undefined ? undefined : readText(flags.equates, terminal),
      strict: flags.strict,
      device: flags.device,
    });
    writeBlock(bytes, flags, terminal);
    sayRemarks({ warnings, notes: provisional.length > 0 ? [provisionalNote(provisional)] : [] }, terminal);
    return 0;
  },
});
