import { inferred, provisional } from "../../../codecs/evidence.ts";
import { regraded, type Field } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u32, u8, uint } from "../../../codecs/fields/integers.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import type { Case, Condition } from "../../../codecs/terms.ts";
import { deviceTypeCodes, errorCodes, EVERY_DEVICE, functionCodes, namesByCode, type FunctionName } from "./codes.ts";
import { isDevice } from "./device-option.ts";
import { filenameCFlags } from "./filenamec.ts";
import { keyInformation } from "./key-information.ts";
import { inCdi } from "./sources.ts";

const described = inCdi("A.1");
export const listOrder = inferred("appendix A.1 lists these in this order, and gives no positions");
const leftOver = inferred("what the fields that appendix A.1 lists leave of the area");
const bitsInListOrder = inferred(
  "appendix A gives these bits within their field, whose place follows only from the order of A.1",
);
const undefinedBytes = (size: number): Field<string> => bytes(size, "Undefined", described);
const rest = (size: number): Field<string> => bytes(size, "Undefined", leftOver);

export const OUTCOMES = ["request", "opened", "succeeded", "failed"] as const;

type Outcome = (typeof OUTCOMES)[number];

const isAbsentFile: Condition = { field: ["status", "optionalFile"], is: [true] };
const isRequest: Condition = { option: "outcome", is: ["request"] };
const codesOf = (...names: FunctionName[]): number[] => names.map((name) => functionCodes[name]);

/** A success whose function code is unknown has no outcome, since it may have been OPEN. */
const outcomes: readonly Case<Outcome>[] = [
  ...OUTCOMES.map((variant) => ({ when: [{ option: "outcome", is: [variant] }], variant })),
  { when: [isAbsentFile], variant: "succeeded" },
  { when: [{ field: ["status", "successful"], is: [false] }], variant: "failed" },
  { when: [{ field: "function", isNot: Object.values(functionCodes) }], variant: null },
  { when: [{ field: "function", is: codesOf("OPEN") }], variant: "opened" },
  { when: [], variant: "succeeded" },
];

export const independentArea = tagged(
  "Request data or completion status, for every device (CD$REQD, CD$CS)",
  described,
  { size: 12, needs: ["outcome"], cases: outcomes },
  {
    request: {
      fcbAddress: u32("Address of the file control block (CD$FCBAD)", described),
      undefined: undefinedBytes(8),
    },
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
      undefined: undefinedBytes(2),
      deviceType: enumeration(
        u8("Device type (CD$ODEV)", provisional("the place is documented and the values are lost")),
        namesByCode(deviceTypeCodes),
      ),
      deviceSubtype: u8("Device sub-type", described),
      deviceFeatures: u16("Device feature bits", described),
    },
    succeeded: { undefined: undefinedBytes(12) },
    failed: {
      filenameC: filenameCFlags(bitsInListOrder),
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
  diskKeys: {
    keyInformation: group(keyInformation.title, listOrder, regraded(keyInformation.fields, bitsInListOrder)),
    undefined: rest(10),
  },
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
  none: { undefined: undefinedBytes(12) },
};

type DependentCase = Case<keyof typeof dependentVariants>;

function casesAfter(outcome: Outcome | null): DependentCase[] {
  if (outcome === null) return [{ when: [], variant: null }];
  if (outcome === "opened")
    return EVERY_DEVICE.map((device) => ({ when: [isDevice(device)], variant: `${device}Opened` }));
  const isLabelCall = outcome === "failed" ? [] : [{ field: "function", is: codesOf("DMLAB") }];
  return [
    { when: [isDevice("disk"), { field: "function", isNot: codesOf("OPEN", "CLOSE") }], variant: "diskKeys" },
    { when: [isDevice("tape"), ...isLabelCall], variant: "tapeLabels" },
    { when: [], variant: "none" },
  ];
}

const dependentCases: readonly DependentCase[] = [
  { when: [isRequest], variant: "none" },
  { when: [isAbsentFile], variant: "none" },
  { when: [{ option: "device", is: [null] }], variant: null },
  ...outcomes
    .filter(({ when, variant }) => variant !== "request" && when[0] !== isAbsentFile)
    .flatMap(({ when, variant }) => casesAfter(variant).map((row) => ({ ...row, when: [...when, ...row.when] }))),
];

export const dependentArea = tagged(
  "Completion status that depends on the device (CD$DDINF)",
  described,
  { size: 12, needs: ["device"], cases: dependentCases },
  dependentVariants,
);
