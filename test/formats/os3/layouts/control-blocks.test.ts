import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/bytes.ts";
import { structureNamed } from "../../../../formats/index.ts";
import { cdib, filenameC, keyInformation, recordDescriptor } from "../../../../formats/os3/index.ts";
import { ebcdic } from "../packs.ts";

const block = (code: string, status: string, areas: string) =>
  fromHex(`112c${code}00${toHex(ebcdic("MASTER  "))}1000${status}00070000${areas.replace(/ /g, "").padEnd(48, "0")}`)!;
const setIn = (flags: object) => Object.entries(flags).flatMap(([name, value]) => (value === true ? [name] : []));

describe("the CDIB (appendix A.1)", () => {
  it("has the documented id, length, function code and flag values", () => {
    const bytes = cdib.encode({
      function: "DMOUT",
      filename: "MASTER",
      flags: { suppressMessages: true },
      status: { successful: true },
      link: 7,
    });
    expect(bytes).toEqual(block("20", "8000", ""));
  });

  it("shows what a successful OPEN leaves, on each device", () => {
    const bytes = block("01", "8000", "8880 0050 0200 0000 20000000 c0000200");
    expect(cdib.decode(bytes).independent).toMatchObject({
      variant: "opened",
      flags: { existing: true, fixedUnblocked: true, writable: true },
      recordSize: 80,
      bufferSize: 512,
    });
    const on = (device: string) => cdib.decode(bytes, 0, { device }).dependent;
    expect(on("disk")).toMatchObject({ indexed: true, rcb: true, indexSectors: 2 });
    expect(on("tape")).toMatchObject({ blockNumbers: true });
    expect(on("printer")).toMatchObject({ overflowLine: 0xc0, pubAddress: 0x200 });
    expect(on("card")).toMatchObject({ inputBufferSize: 0xc000 });
  });

  it("shows a failure's flags, code and key information", () => {
    const { independent, dependent } = cdib.decode(block("20", "0000", "00100002 0000 31 05 00000000 8200"), 0, {
      device: "miram",
    });
    expect(independent).toMatchObject({
      filenameC: { recordNotFound: true, duplicateKey: true },
      errorCode: { name: "record not found" },
      subCode: 5,
    });
    expect(dependent).toMatchObject({ keyInformation: { duplicateKeyError: true, key2: true } });
  });

  it("shows a tape's label request", () => {
    const { dependent } = cdib.decode(block("10", "2000", "00000000 0000 34 00 00000000 a0e5"), 0, { device: "tape" });
    expect(dependent).toMatchObject({ labelRequired: true, input: true, labelCode: { name: "volume close" } });
  });

  it("keeps what the bytes alone do not explain, and names the option that would", () => {
    const bytes = block("ee", "8000", "00001234");
    const value = cdib.decode(bytes);
    expect(value.function).toEqual({ code: 0xee, name: null });
    expect(value.independent).toMatchObject({ note: expect.stringContaining("--outcome") });
    expect(value.dependent).toMatchObject({ note: expect.stringContaining("--device") });
    expect(cdib.encode(value)).toEqual(bytes);
    expect(cdib.decode(bytes, 0, { outcome: "request" }).independent).toMatchObject({ fcbAddress: 0x1234 });
  });
});

describe("filenameC (appendix A.2)", () => {
  it.each([
    ["80000000", "lastBlockOnTrack", undefined, "recordSizeInvalid", "lineTruncated"],
    ["20000000", "invalidControlStructure", "invalidControlStructure", "validityCheck", "characterMismatch"],
    ["01000000", "fileLockError", undefined, undefined, "recordSizeInvalid"],
    ["00080000", "unitException", "unitException", "unitException", "unitException"],
    ["00002000", "outputParityCheck", "busOutCheck", "busOutCheck", "busOutCheck"],
    ["00001000", "equipmentCheck", "equipmentCheck", "cardJam", "equipmentCheck"],
    ["00000200", "stopState", "wordCountZero", "stopState", "stopState"],
    ["00000040", "endOfFile", "endOfFile", "endOfFile", "formsOverflow"],
    ["00000010", "processingInhibited", "wrongLength", undefined, undefined],
    ["00000004", "inputTruncation", "inputTruncation", "inputTruncation", "inputTruncation"],
  ])("reads %s by the device", (hex, ...meanings) => {
    const read = ["disk", "tape", "card", "printer"].map(
      (device) => setIn(filenameC.decode(fromHex(hex)!, 0, { device }).flags)[0],
    );
    expect(read).toEqual(meanings);
  });
});

it("numbers the keys from the low bit, and puts the control byte third in a descriptor", () => {
  expect(setIn(keyInformation.decode(fromHex("51a0")!))).toEqual([
    "keyChangeError",
    "key5",
    "key1",
    "duplicateKeyAhead",
    "keyedRecord",
  ]);
  expect(toHex(recordDescriptor.encode({ length: 84, control: { deleted: true } }))).toBe("00548000");
});

it("reads a tape label with and without its block number", () => {
  const label = ebcdic("HDR1PAYROLL          TAPE0100010002".padEnd(41) + " 80100".padEnd(39));
  const fields = { name: "PAYROLL", serial: "TAPE01", fileSequence: 2, created: "1980-04-09" };
  expect(structureNamed("os3.tape-hdr1").decode(label)).toMatchObject(fields);
  const numbered = structureNamed("os3.numbered-tape-hdr1").decode(Uint8Array.of(0x30, 0, 9, ...label));
  expect(numbered).toMatchObject({ ...fields, blockNumber: { tapeMarks: 3, count: 9 } });
});
