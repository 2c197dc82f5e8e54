import type { Evidence } from "../../../codecs/evidence.ts";
import { regraded, type Field } from "../../../codecs/field.ts";
import { flag, uint } from "../../../codecs/fields/integers.ts";
import { tagged } from "../../../codecs/fields/tagged.ts";
import { layout } from "../../../codecs/layout.ts";
import { EVERY_DEVICE } from "./codes.ts";
import { deviceOption, isDevice } from "./device-option.ts";
import { cdi, inCdi } from "./sources.ts";

const table = inCdi("A.2");
const bit = (meaning: string): Field<boolean> => flag(meaning, table);
const reserved = (bits: number): Field<number> => uint(bits, "Reserved on this device", table);

// Bits that mean the same on several devices. A reserved run is named for its byte and its first bit.
const recordSizeInvalid = bit("The record size is invalid");
const invalidControlStructure = bit("A control structure is invalid");
const whereFound = {
  hardwareError: bit("Hardware error"),
  errorInOpen: bit("The error was found in OPEN"),
  errorInClose: bit("The error was found in CLOSE"),
  invalidMacroSequence: bit("The imperative is out of sequence"),
};
const completion = {
  ioCompleted: bit("The transfer was completed"),
  unrecoverableError: bit("Unrecoverable error"),
  uniqueUnitError: bit("Unique unit error"),
};
const unitException = bit("Unit exception");
const serialCompletion = { ...completion, reserved13: reserved(1), unitException, reserved15: reserved(3) };
const refusal = { commandReject: bit("Command reject"), interventionRequired: bit("Intervention required") };
const busOutCheck = bit("Bus out check");
const equipmentCheck = bit("Equipment check");
const transfer = { dataCheck: bit("Data check"), overrun: bit("Overrun") };
const stopped = { stopState: bit("The device is in the STOP state"), deviceCheck: bit("Device check") };
const endOfFile = bit("Logical end of file (CD$EOD)");
const logicalEnds = { recordSizeInvalid, endOfFile, endOfVolume: bit("Logical end of volume") };
const inputTruncation = bit("The input record was cut short (CD$TRUNC)");

/** The 32 bits for each class of device. */
export const filenameCBits = {
  disk: {
    lastBlockOnTrack: bit("The last block on the track was accessed"),
    invalidId: bit("The record's ID is invalid"),
    invalidControlStructure,
    ...whereFound,
    fileLockError: bit("File lock error"),
    ...completion,
    recordNotFound: bit("Record not found"),
    unitException,
    wrongLength: bit("Wrong length found"),
    endOfTrack: bit("End of track"),
    endOfCylinder: bit("End of cylinder"),
    ...refusal,
    outputParityCheck: bit("Output parity check"),
    equipmentCheck,
    ...transfer,
    ...stopped,
    ...logicalEnds,
    processingInhibited: bit("Processing is inhibited"),
    invalidIndexCondition: bit("Invalid index condition"),
    inputTruncation,
    duplicateKey: bit("Duplicate key"),
    reserved37: reserved(1),
  },
  tape: {
    reserved00: reserved(2),
    invalidControlStructure,
    ...whereFound,
    reserved07: reserved(1),
    ...serialCompletion,
    ...refusal,
    busOutCheck,
    equipmentCheck,
    ...transfer,
    wordCountZero: bit("Word count zero"),
    dataConverterCheck: bit("Data converter check"),
    ...logicalEnds,
    wrongLength: bit("Wrong length error"),
    reserved34: reserved(1),
    inputTruncation,
    reserved36: reserved(2),
  },
  card: {
    recordSizeInvalid,
    reserved01: reserved(1),
    validityCheck: bit("Validity check"),
    ...whereFound,
    reserved07: reserved(1),
    ...serialCompletion,
    ...refusal,
    busOutCheck,
    cardJam: bit("Card jam"),
    ...transfer,
    ...stopped,
    reserved30: reserved(1),
    endOfFile,
    reserved32: reserved(3),
    inputTruncation,
    reserved36: reserved(2),
  },
  printer: {
    lineTruncated: bit("The line was cut short"),
    invalidControlCharacter: bit("The control character is invalid"),
    characterMismatch: bit("The printer lacks a character"),
    ...whereFound,
    recordSizeInvalid,
    ...serialCompletion,
    ...refusal,
    busOutCheck,
    equipmentCheck,
    ...transfer,
    ...stopped,
    reserved30: reserved(1),
    formsOverflow: bit("Forms overflow"),
    reserved32: reserved(3),
    inputTruncation,
    reserved36: reserved(2),
  },
};

type Bits = typeof filenameCBits;

/** The four bytes, with the evidence for the place that they are given. */
export function filenameCFlags(evidence: Evidence): ReturnType<typeof tagged<Bits>> {
  const variants = Object.entries(filenameCBits).map(([device, bits]) => [device, regraded(bits, evidence)]);
  return tagged(
    "Error flags, whose meaning depends on the device (CD$FNMC)",
    evidence,
    { size: 4, needs: ["device"], cases: EVERY_DEVICE.map((variant) => ({ when: [isDevice(variant)], variant })) },
    Object.fromEntries(variants) as Bits,
  );
}

export const filenameC = layout(
  "os3.filenamec",
  {
    title: "filenameC error flags",
    source: cdi("A.2"),
    size: 4,
    options: { device: deviceOption },
    sample: { flags: { variant: "disk", endOfFile: true } },
    sampleOptions: { device: "disk" },
  },
  { flags: filenameCFlags(table) },
);
