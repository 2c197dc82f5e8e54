import type { LayoutOptions } from "../../../codecs/cursor.ts";
import { inferred, provisional } from "../../../codecs/evidence.ts";
import type { Field } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u32, u8, uint } from "../../../codecs/fields/integers.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import { nested } from "../../../codecs/layout.ts";
import { deviceTypeCodes, errorCodes, namesByCode, type FunctionName } from "./codes.ts";
import { deviceIn } from "./device-option.ts";
import { filenameCFlags } from "./filenamec.ts";
import { keyInformation } from "./key-information.ts";
import { inCdi } from "./sources.ts";

const described = inCdi("A.1");
export const listOrder = inferred("appendix A.1 lists these in this order, and gives no positions");
const rest = (size: number): Field<string> => bytes(size, "Undefined", described);

export const OUTCOMES = ["request", "opened", "succeeded", "failed"] as const;

/** The fields before the two areas that say what the areas hold. */
interface Call {
  readonly function: { readonly name: FunctionName | null };
  readonly status: { readonly successful: boolean; readonly optionalFile: boolean };
}

/** Undefined after a success whose function code is unknown, since it may have been OPEN. */
function outcomeOf(call: Call, options: LayoutOptions): (typeof OUTCOMES)[number] | undefined {
  if (options.outcome !== undefined) return options.outcome as (typeof OUTCOMES)[number];
  if (call.status.optionalFile) return "succeeded";
  if (!call.status.successful) return "failed";
  if (call.function.name === null) return undefined;
  return call.function.name === "OPEN" ? "opened" : "succeeded";
}

export const independentArea = tagged(
  "Request data or completion status, for every device (CD$REQD, CD$CS)",
  described,
  { size: 12, needs: ["outcome"], choose: (earlier, options) => outcomeOf(earlier as unknown as Call, options) },
  {
    request: { fcbAddress: u32("Address of the file control block (CD$FCBAD)", described), undefined: rest(8) },
    opened: {
      flags: group("What was opened (CD$OFLG)", described, {
        existing: flag("The file was there already (CD$EXST)", listOrder),
        sat: flag("A SAT file (CD$SATFL)", listOrder),
        fixedBlocked: flag("Fixed-length blocked records (CD$FIXBK)", listOrder),
        variableBlocked: flag("Variable-length blocked records (CD$VARBK)", listOrder),
        fixedUnblocked: flag("Fixed-length unblocked records (CD$FIXUN)", listOrder),
        variableUnblocked: flag("Variable-length unblocked records (CD$VARUN)", listOrder),
        undefinedFormat: flag("Records of undefined format (CD$UNDEF)", listOrder),
        readable: flag("Reading is allowed (CD$READ)", listOrder),
        writable: flag("Writing is allowed (CD$WRITE)", listOrder),
        unnamed: uint(7, "No name is known", listOrder),
      }),
      recordSize: u16("Size of the work area that holds any record (CD$ORCSZ)", described),
      bufferSize: u16("Least size of the I/O buffer (CD$OBFSZ)", described),
      undefined: rest(2),
      deviceType: enumeration(
        u8("Device type (CD$ODEV)", provisional("the place is documented and the values are lost")),
        namesByCode(deviceTypeCodes),
      ),
      deviceSubtype: u8("Device sub-type", described),
      deviceFeatures: u16("Device feature bits", described),
    },
    succeeded: { undefined: rest(12) },
    failed: {
      filenameC: filenameCFlags,
      messageId: u16("The canned message for the error; 0 if it has none (CD$CMID)", listOrder),
      errorCode: enumeration(
        u8("Error code; those from A0 hex are provisional (CD$ECOD)", listOrder),
        namesByCode(errorCodes),
      ),
      subCode: u8("Error sub code (CD$SCOD)", listOrder),
      undefined: rest(4),
    },
  },
);

const dependentVariants = {
  printerOpened: {
    overflowLine: u8("The line at which the form overflows (CP$PAGE)", listOrder),
    formLines: u8("Lines on a form", listOrder),
    pubAddress: u16("Address of the physical unit block (CP$PUB)", listOrder),
    undefined: rest(8),
  },
  cardOpened: { inputBufferSize: u16("Input buffer of a combined file (CR$IBFSZ)", listOrder), undefined: rest(10) },
  diskOpened: {
    indexed: flag("Index operations are allowed (CM$INDEX)", listOrder),
    rcb: flag("Records have a control byte (CM$RCB)", listOrder),
    unnamed: uint(14, "No name is known", listOrder),
    indexSectors: u8("Sectors in the index buffer (CM$INDS)", listOrder),
    undefined: rest(9),
  },
  diskKeys: { keyInformation: nested(keyInformation, keyInformation.title, listOrder), undefined: rest(10) },
  tapeOpened: {
    blockNumbers: flag("Blocks are numbered (CT$BKNO)", listOrder),
    unnamed: uint(7, "No name is known", listOrder),
    undefined: rest(11),
  },
  tapeLabels: {
    labelRequired: flag("User labels must be processed now (CT$LABEL)", listOrder),
    labelEnd: flag("Label processing must be ended (CT$LEND)", listOrder),
    input: flag("The labels are to be read, not written (CT$INPUT)", listOrder),
    unnamed: uint(5, "No name is known", listOrder),
    labelCode: enumeration(u8("What is under way: O, V or F in EBCDIC (CT$LCODE)", listOrder), {
      0xd6: "open",
      0xe5: "volume close",
      0xc6: "file close",
    }),
    undefined: rest(10),
  },
  none: { undefined: rest(12) },
};

function dependentVariant(call: Call, options: LayoutOptions): keyof typeof dependentVariants | undefined {
  const [device, outcome] = [deviceIn(options), outcomeOf(call, options)];
  const { name } = call.function;
  if (outcome === "request" || call.status.optionalFile) return "none";
  if (device === undefined || outcome === undefined) return undefined;
  if (outcome === "opened") return `${device}Opened`;
  if (device === "disk" && name !== "OPEN" && name !== "CLOSE") return "diskKeys";
  return device === "tape" && (outcome === "failed" || name === "DMLAB") ? "tapeLabels" : "none";
}

export const dependentArea = tagged(
  "Completion status that depends on the device (CD$DDINF)",
  described,
  { size: 12, needs: ["device"], choose: (earlier, options) => dependentVariant(earlier as unknown as Call, options) },
  dependentVariants,
);
