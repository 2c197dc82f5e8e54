import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/bytes.ts";
import * as toss from "../../../../formats/toss/engine/index.ts";
import { certify, isCertified } from "../../../../formats/toss/logs/function-blocks.ts";

describe("the file parameter block", () => {
  const { fileParameterBlock } = toss;
  /** The manual numbers bytes from 1. */
  const bytesOf = (value: Parameters<typeof fileParameterBlock.encode>[0]) => {
    const bytes = fileParameterBlock.encode(value);
    const starts = fileParameterBlock.explain(bytes).spans.map((span) => [span.path, span.offset + 1]);
    return { size: bytes.length, at: Object.fromEntries(starts) };
  };

  it("has the byte numbers of 5.5, in 66, 90 or 88 bytes", () => {
    expect(bytesOf({})).toMatchObject({
      size: 66,
      at: {
        recordLength: 9,
        blocking: 11,
        organisation: 12,
        deviceType: 13,
        ioOption: 14,
        name: 17,
        logging: 25,
        growthFactor: 26,
        "sections[0].records": 33,
        "sections[3].volume": 57,
      },
    });
    expect(bytesOf({ organisation: "indexed", extension: { indexes: [{ items: [{}] }] } })).toMatchObject({
      size: 90,
      at: { "extension.indexBlocks": 73, "extension.indexCount": 77, "extension.indexes[0].items[0].length": 89 },
    });
    expect(bytesOf({ organisation: "X", extension: { variant: "L or X" } })).toMatchObject({
      size: 88,
      at: { "extension.users": 71, "extension.sharability": 73, "extension.created": 79, "extension.retention": 85 },
    });
  });
});

describe("return information", () => {
  it("numbers the bits of the status word from the most significant", () => {
    const set = Object.entries(toss.statusWord.decode(fromHex("8490")!)).filter(([, isSet]) => isSet);
    expect(set.map(([name]) => name)).toEqual(["requestError", "keyNotFound", "ruleViolated", "automaticRollback"]);
    expect([toss.STATUS_BITS.endOfFile, toss.STATUS_BITS.notOperable]).toEqual([0x1000, 1]);
  });

  it("names the codes of 10.4 and 10.5, and keeps those that are not used", () => {
    expect(toss.returnStatus.decode(fromHex("0009")!).status.name).toBe("name not found");
    expect(toss.supplementaryReturnStatus.decode(fromHex("00d6")!).status).toEqual({
      code: 214,
      name: "prime key disturbed",
    });
    expect(toss.supplementaryReturnStatus.decode(fromHex("00c6")!).status).toEqual({ code: 198, name: null });
  });
});

describe("log records", () => {
  it("have the lengths of 9.5.3 and 9.5.8", () => {
    const fixed = [
      toss.functionLogOpen,
      toss.functionLogClose,
      toss.functionLogCommit,
      toss.functionLogRollback,
      toss.functionLogEndOfUser,
      toss.functionLogDelete,
    ];
    expect(fixed.map(({ size }) => size)).toEqual([48, 6, 4, 4, 4, 12]);
    expect(toss.functionLogWrite.encode({ afterImage: "12345" })).toHaveLength(12 + 5);
    expect(toss.functionLogIndexedDelete.encode({ beforeImage: "12345" })).toHaveLength(12 + 5);
    expect([toss.transactionLogRecord.offsets.beforeImage, toss.transactionLogRecord.size]).toEqual([22, 255]);
  });

  it("are certified by the CCITT checksum, which also covers the block's number", () => {
    const block = new Uint8Array(255).fill(0x41);
    certify(block, 1);
    // From Python: binascii.crc_hqx(b"A" * 253, 0xFFFE)
    expect(toHex(block, 253)).toBe("8022");
    expect([isCertified(block, 1), isCertified(block, 2)]).toEqual([true, false]);
  });
});
