import { provisional } from "../../../codecs/evidence.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, u8, u16, uint } from "../../../codecs/fields/integers.ts";
import { array, list } from "../../../codecs/fields/sequences.ts";
import { text } from "../../../codecs/fields/text.ts";
import { layout } from "../../../codecs/layout.ts";

const named = provisional("the monitor's module descriptions name this table, and do not draw it");
const placed = provisional("the module descriptions name this word, and do not say where it lies");
const ours = provisional("needed to do what the module descriptions say");

export const fct = layout(
  "p800.fct",
  {
    title: "FCT, the file code table",
    source: named,
    sample: { entries: [{ fileCode: 0xef, kind: "device", table: 0x0200 }] },
  },
  {
    entries: list(
      u16("Entries that follow", ours),
      group("An assigned file code", ours, {
        fileCode: u8("The file code", ours),
        kind: enumeration(u8("What it stands for", ours), { 1: "device", 2: "disc file" }),
        table: u16("Address of the device's DWT, or of the file's LFT", placed),
      }),
    ),
  },
);

export const lft = layout(
  "p800.lft",
  {
    title: "LFT, the logical file table of an assigned disc file",
    source: named,
    size: 26,
    sample: { name: "MAIN", type: "SC", ascnt: 1, dct: 0x0100, grantb: 17, granules: 3 },
  },
  {
    name: text(6, "File name; blank for a temporary file", ours),
    type: text(2, "File type", ours),
    temporary: flag("Its granules are freed with its last file code", ours),
    written: flag("The last sequential request was a write", ours),
    spare: uint(6, "Unused", ours),
    ascnt: u8("ASCNT: how many file codes stand for the file", placed),
    dct: u16("Address of the disc's DCT", ours),
    grantb: u16("The sector of the file's GRANTB", ours),
    granules: u16("Granules allocated", ours),
    buffer: u16("Address of the blocking buffer; 0 until the first sequential request", placed),
    sector: u16("Relative sector of the next record", ours),
    offset: u16("Offset of the next record in that sector's data", ours),
    records: uint(32, "Records passed since the start of the file", ours),
  },
);

export const dct = layout(
  "p800.dct",
  {
    title: "DCT, the disc control table",
    source: named,
    size: 30,
    sample: { volume: "DEMO", driveType: "1215", granules: 800, freeGranules: 798, directory: 8 },
  },
  {
    volume: text(18, "The label's volume name", ours),
    driveType: text(4, "The label's drive type", ours),
    granules: u16("Granules that BITAB covers", ours),
    freeGranules: u16("Granules that are free", ours),
    directory: u16("The granule of the current user's directory", ours),
    writeProtected: flag("The disc has errors, and takes no writes", ours),
    assignedFiles: uint(15, "LFTs that belong to the disc", ours),
  },
);

export const dwt = layout(
  "p800.dwt",
  {
    title: "DWT, the work table of a physical device",
    source: named,
    size: 8,
    sample: { name: "TY", address: 0x10, ascnt: 1 },
  },
  {
    name: text(2, "Device name", ours),
    address: u16("Device address", ours),
    ascnt: u16("How many file codes stand for the device", ours),
    lastLength: u16("Bytes in the last transfer", ours),
  },
);

export const pct = layout(
  "p800.pct",
  {
    title: "PCT, the control table of a program",
    source: named,
    size: 18,
    sample: { name: "MAIN", swappable: true, words: 600 },
  },
  {
    name: text(6, "Program name", ours),
    swappable: flag("It may be swapped out", ours),
    swappedOut: flag("Its memory is in the D:CI file", ours),
    spare: uint(6, "Unused", ours),
    level: u8("Priority level", ours),
    eventCount: u16("Requests that have not yet completed", placed),
    ecbact: u16("ECBACT: address of the event word of its latest open request", placed),
    words: u16("Words of memory", ours),
    swapSector: u16("Its first relative sector in the D:CI file, while it is swapped out", ours),
    swapSectors: u16("Its sectors there", ours),
  },
);

export const keyInBlock = layout(
  "p800.key-in-block",
  {
    title: "The 16-word block that records a request for an unsolicited key-in",
    source: provisional("KEYPRO gives its size and its chain; the figure of its words is lost"),
    size: 32,
    sample: { pct: 0x0220, parameters: { length: 72, characters: "AB" } },
  },
  {
    next: u16("Address of the next block in the chain from CVTKEY; 0 in the last", placed),
    pct: u16("Address of the requesting program's PCT", ours),
    scheduledLabel: u16("The scheduled label; 0 if there is none", placed),
    parameters: group(
      "The user's 5-word parameter block",
      provisional("KEYPRO gives its size, and neither its words nor a place in this block"),
      {
        event: u16("Event word", ours),
        buffer: u16("Address of the user's buffer", ours),
        length: u16("The most characters wanted", ours),
        received: u16("The characters received", ours),
        characters: text(2, "The two special characters that prompt the operator", placed),
      },
    ),
    spare: array(8, u16("Unused", ours)),
  },
);
