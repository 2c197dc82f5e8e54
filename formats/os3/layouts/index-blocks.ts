import { ebcdic037 } from "../../../codecs/charsets.ts";
import { provisional } from "../../../codecs/evidence.ts";
import { area } from "../../../codecs/fields/area.ts";
import { content } from "../../../codecs/fields/bytes.ts";
import { group } from "../../../codecs/fields/group.ts";
import { u16, u24, u8 } from "../../../codecs/fields/integers.ts";
import { list } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";
import { LONGEST_KEY } from "./miram-label.ts";

const ours = provisional("no description of MIRAM's index blocks is known");

const key = content({ option: "keyLength" }, "The key", ours);

/** What follows the key in every entry. Entries ascend by key, then by these, so no two are equal. */
export const entryTail = {
  record: u24("The record's number", ours),
  indexOnly: u8("1 for an index-only entry, whose key need not be in the record", ours),
};
export const childPointer = u24("The block that holds the entries from this one on", ours);
export const entryCount = u16("Entries in the block", ours);

const head = {
  keyNumber: u8("The key, from 1; 0 in a free block", ours),
  level: u8("0 in a leaf", ours),
  link: u24("In a branch, the block of entries before its first; in a free block, the next free block", ours),
};
const room = { size: { leaving: 0 }, needs: ["keyLength"] };
const declaration = {
  source: ours,
  charset: ebcdic037,
  size: { option: "blockSize" },
  options: {
    keyLength: { meaning: "The length of the index's keys", minimum: 1, maximum: LONGEST_KEY },
    blockSize: { meaning: "The size of an index block (INDS)", minimum: 256, maximum: 255 * 256 },
  },
  sampleOptions: { keyLength: 5, blockSize: 256 },
};

export const indexLeaf = layout(
  "os3.index-leaf",
  {
    ...declaration,
    title: "MIRAM index block that points to records",
    sample: { keyNumber: 1, contents: { entries: [{ key: "00042", record: 1 }] } },
  },
  {
    ...head,
    contents: area("The entries", ours, room, {
      entries: list(entryCount, group("An entry", ours, { key, ...entryTail })),
    }),
  },
);

export const indexBranch = layout(
  "os3.index-branch",
  {
    ...declaration,
    title: "MIRAM index block that points to other blocks",
    sample: { keyNumber: 1, level: 1, link: 1, contents: { entries: [{ key: "00042", record: 28, child: 2 }] } },
  },
  {
    ...head,
    contents: area("The entries", ours, room, {
      entries: list(entryCount, group("An entry", ours, { key, ...entryTail, child: childPointer })),
    }),
  },
);
