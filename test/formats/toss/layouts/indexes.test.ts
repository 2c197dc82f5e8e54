import { describe, expect, it } from "vitest";
import { fromHex, toHex } from "../../../../codecs/bytes.ts";
import { descriptorOfKey, keyOfDescriptor } from "../../../../formats/toss/indexes/descriptors.ts";
import { eIndexBlock, freeChainRecord } from "../../../../formats/toss/layouts/e-index.ts";
import { indexDescriptor } from "../../../../formats/toss/layouts/index-descriptor.ts";
import { sIndexRecord, sMasterRecord } from "../../../../formats/toss/layouts/s-index.ts";
import { expectRoundTrip } from "../../../support/round-trip.ts";
import { keysFrom, people, volumeWith } from "../indexes/support.ts";

const block = (entries: string) => fromHex(`${`00${entries}`.replaceAll(" ", "").padEnd(510, "0")}ff`)!;
const PACKED = block("03 323037 0000000a  02 3239 00000009  00 00000011  03 ffffff 00000000");

describe("the index layouts", () => {
  it("put a descriptor's fields where section 5.5 does", () => {
    const [key] = keysFrom("0:12+300:10,dup,if:22!=F");
    const bytes = indexDescriptor.encode(descriptorOfKey(key, 4));
    expect(toHex(bytes)).toBe("04 01 01 01 0016 46 02 0000 0c 00 012c 0a 00".replaceAll(" ", ""));
    expect(keyOfDescriptor(indexDescriptor.decode(bytes))).toEqual(key);
  });

  it("give S index and master records the key's length and 6 or 3 bytes, and a status", () => {
    expect(toHex(sIndexRecord.encode({ key: "888", sharedWithNext: 2, record: 11 }))).toBe("38383800000200000bff");
    const master = sMasterRecord.decode(fromHex("383633000009ff 5555")!, 0, { keyLength: 3 });
    expect(master).toMatchObject({ key: { text: "863" }, firstEntry: 9, status: { name: "used" } });
  });

  it("link a free record in its first four bytes", () => {
    expect(toHex(freeChainRecord.encode({ next: 258 }, { recordLength: 6 }))).toBe("00000102202000");
  });
});

describe("an E index block", () => {
  it("shows whole keys, given their length", () => {
    expect(eIndexBlock.decode(PACKED, 0, { keyLength: 3 }).body).toEqual({
      entries: [
        { storedLength: 3, key: { text: "207" }, pointer: 10 },
        { storedLength: 2, key: { text: "229" }, pointer: 9 },
        { storedLength: 0, key: { text: "229" }, pointer: 17 },
        { storedLength: 3, key: { hex: "ffffff" }, pointer: 0 },
      ],
    });
  });

  it("gives each key the range of its stored bytes", () => {
    const { spans } = eIndexBlock.explain(PACKED, 0, { keyLength: 3 });
    expect(spans.find(({ path }) => path.endsWith("entries[1].key"))).toMatchObject({ offset: 10, length: 2 });
  });

  it("stays raw without the key length, or with a wrong one", () => {
    expect(eIndexBlock.decode(PACKED).body).toMatchObject({ note: "--key-length would explain these bytes" });
    const wrong = eIndexBlock.decode(PACKED, 0, { keyLength: 4 });
    expect(wrong.body).toHaveProperty("raw");
    expect(eIndexBlock.encode(wrong)).toEqual(PACKED);
  });

  it("packs keys that are written whole, and keeps packing that is loose", () => {
    const entries = [["207", 10] as const, ["229", 9] as const, ["229", 17] as const, [{ hex: "ffffff" }, 0] as const];
    const body = { entries: entries.map(([key, pointer]) => ({ key, pointer })) };
    expect(eIndexBlock.encode({ body }, { keyLength: 3 })).toEqual(PACKED);
    const loose = block("03 323037 0000000a  03 323239 00000009  03 ffffff 00000000");
    const decoded = eIndexBlock.decode(loose, 0, { keyLength: 3 });
    expect(decoded.body).toHaveProperty("entries");
    expect(eIndexBlock.encode(decoded, { keyLength: 3 })).toEqual(loose);
  });

  it("refuses a stored length that would change a key", () => {
    const body = { entries: [{ key: "207" }, { key: "329", storedLength: 2 }] };
    expect(() => eIndexBlock.encode({ body }, { keyLength: 3 })).toThrow("$.body.entries[1].storedLength: 2 is not");
    expect(() => eIndexBlock.encode({ body })).toThrow("needs --key-length");
  });
});

it.each([
  ["S", ["toss.s-index-record", "toss.s-master-record"]],
  ["E", ["toss.e-descriptor-block", "toss.e-index-block", "toss.free-chain-record"]],
])("a dump names the structures of an %s-file's indexes", (organisation, structures) => {
  const dump = JSON.stringify(expectRoundTrip(volumeWith(people(200), ["0:6", "6:9,dup"], { organisation }).toBytes()));
  for (const structure of structures) expect(dump).toContain(structure);
  expect(dump).not.toContain('"raw"');
});
