import { provisional } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { bytes } from "../../../codecs/fields/bytes.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u16, u24, u32, u8, uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";

/** "PLTR" in EBCDIC. It shows that Platter, not OS/3, made the file. */
export const MIRAM_MARK = "d7d3e3d9";
export const MIRAM_VERSION = 1;
export const MOST_KEYS = 5;
export const LONGEST_KEY = 80;

const ours = provisional("appendix C.1 says what a MIRAM label keeps, and not where");

export const miramLabel = layout(
  "os3.miram-label",
  {
    title: "What a MIRAM file keeps in its format 2 label, after the known fields",
    source: ours,
    size: 112,
    sample: {
      recordSize: 80,
      indexBlockSectors: 1,
      volumes: 1,
      records: 12,
      keys: [{ size: 6, root: 1, entries: 12 }],
    },
  },
  {
    version: withDefault(u8("The version of this layout and of the index blocks", ours), MIRAM_VERSION),
    variable: flag("RCFM=VAR", ours),
    rcb: flag("RCB=YES", ours),
    indexOnlyOutput: flag("INDOUT=YES", ours),
    oneVolumeMounted: flag("VMNT=ONE", ours),
    hasKeyed: flag("Keyed records have been written", ours),
    hasUnkeyed: flag("Unkeyed records have been written", ours),
    unnamed: uint(2, "Unused", ours),
    recordSize: u16("RCSZ", ours),
    indexBlockSectors: u8("INDS, in sectors", ours),
    volumes: u8("Volumes that hold a section of the file", ours),
    recordsBefore: u24("Slots on earlier volumes", ours),
    records: u24("Slots on this volume, deleted ones too", ours),
    emptySlots: u24("Those of them that hold no record", ours),
    indexBlocks: u24("Index blocks on this volume, free ones too", ours),
    freeBlock: u24("The first free index block, or 0; kept on the first volume", ours),
    indexOnlyEntries: u32("Index-only entries; kept on the first volume", ours),
    keys: array(
      MOST_KEYS,
      group("KEY1 to KEY5", ours, {
        location: u16("Bytes before the key, with any record descriptor", ours),
        size: u8("The key's length; 0 if there is no such key", ours),
        duplicates: flag("DUP", ours),
        changeable: flag("CHG", ours),
        unnamed: uint(6, "Unused", ours),
        root: u24("The index's top block, or 0 if it is empty; kept on the first volume", ours),
        entries: u32("Entries in the index; kept on the first volume", ours),
      }),
    ),
    spare: bytes(32, "Unused", ours),
  },
);
