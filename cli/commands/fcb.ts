import { toHex } from "../../codecs/bytes.ts";
import { iso646 } from "../../codecs/charsets.ts";
import { InputError } from "../../codecs/errors.ts";
import { assembleFcb } from "../../formats/dmf/macro/assemble.ts";
import { assembleCall, isCallMacro } from "../../formats/dmf/macro/calls.ts";
import { parseLocation, parseSymbols } from "../../formats/dmf/macro/expressions.ts";
import { command } from "../command.ts";
import { callIn } from "../macro-call.ts";
import { sayProvisional, sayRemarks } from "../messages.ts";
import { outputFlags, writeOutput } from "../output.ts";

export default command({
  operands: "CALL...",
  flags: {
    symbol: { type: "strings", describe: "NAME=LOCATION for a label in the call; end it with C for common" },
    location: { type: "string", describe: "Where a call such as GET is assembled, if an operand has * in it" },
    text: { type: "boolean", describe: "Print the characters, not their hex" },
    strict: { type: "boolean", describe: "Refuse a call that needs a provisional code" },
    ...outputFlags,
  },
  examples: [
    [
      "fcb 'NAME=PNAME.FNAME1,USE=EXTEND,AREA=WKAREA,EXIT=EOF,BLKL=470,TYPE=LS' --symbol WKAREA=1364 --symbol EOF=1080",
      "Print a user file control block as hex",
    ],
    [
      "fcb - -o least.bin <<< 'LEAST FCB NAME=P.F,AREA=1364,EXIT=1080,TYPE=LS'",
      "Assemble card images from stdin into a file",
    ],
    ["fcb 'EOF INDFCB,*+10' --symbol INDFCB=1254 --location 1080 --text", "The two instructions of a call"],
  ],
  run(operands, flags, terminal) {
    const [call, symbols, location] = [
      callIn(operands, terminal),
      parseSymbols(flags.symbol),
      parseLocation(flags.location),
    ];
    const isCall = isCallMacro(call);
    const { bytes, provisional, warnings } = isCall
      ? assembleCall(call, symbols, location)
      : assembleFcb(call, symbols);
    if (location !== undefined && !isCall) terminal.say("warning: --location has no effect on the FCB macro");
    if (flags.strict && provisional.length > 0) {
      throw new InputError(`--strict refuses provisional codes, and this call needs ${provisional.join("; ")}`);
    }
    sayRemarks({ warnings }, terminal);
    sayProvisional(provisional, terminal);
    if (flags.text) writeOutput([`${iso646.decode(bytes)}\n`], flags, terminal);
    else writeOutput([flags.output === undefined ? `${toHex(bytes)}\n` : bytes], flags, terminal);
    return 0;
  },
});
