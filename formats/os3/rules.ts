import { ZEROED_SOURCE } from "../access/zeroed-records.ts";
import { rulesOf, type Rule } from "../media/findings.ts";

const rule = rulesOf("os3");

const vtoc = "The VTOC as the U9030 emulator and Sperry's OS/3 4.2 loader read it";
const library = "SAT libraries as the U9030 emulator reads them";
const dump = "Dump tapes as the U9030 emulator restores them";
const manual = "Sperry Univac, OS/3 Common Data Interface (CS-14 rev. 2), 4.1.1.2.5.2.1";
const ours = "Platter's provisional MIRAM label and index; applied only to files that Platter made";

export const rules = {
  volumeLabel: rule("volume-label", "error", "VOL1 is damaged, or does not point to the format 4 label", vtoc),
  vtocExtent: rule("vtoc-extent", "error", "The VTOC's own extent is impossible", vtoc),
  vtocCounts: rule("vtoc-counts", "warning", "The format 4 label's account of the VTOC is out of date", vtoc),
  strayLabel: rule("stray-label", "warning", "A format 2 or 3 label belongs to no file", vtoc),
  unknownLabel: rule("unknown-label", "warning", "A sector of the VTOC is neither free nor a label", vtoc),
  salvaged: rule(
    "salvaged",
    "warning",
    "Salvage found a file or a module without its label, and guessed the rest",
    vtoc,
  ),
  fileName: rule("file-name", "error", "A file's name is empty, unprintable or repeated", vtoc),
  noPartitions: rule("no-format-2", "warning", "A file has no format 2 label, so its partitions are unknown", vtoc),
  chainBroken: rule("label-chain-broken", "error", "A label points to something that is not the next label", vtoc),
  chainLoop: rule("label-chain-loop", "error", "A file's chain of labels comes back on itself", vtoc),
  extentOffPack: rule("extent-off-pack", "error", "An extent lies off the pack, or ends before it starts", vtoc),
  extentCount: rule("extent-count", "warning", "A file has more or fewer extents than its label counts", vtoc),
  overlap: rule("extents-overlap", "error", "Tracks belong to two files, or to a file and the VTOC", vtoc),
  partitionTable: rule(
    "partition-table",
    "error",
    "A partition's tracks are off the pack, repeated or not the file's",
    vtoc,
  ),
  partitionCount: rule("partition-count", "warning", "A file's labels disagree on which partitions it has", vtoc),
  fileType: rule("file-type", "note", "A file's type is not known, so it is read as blocks", vtoc),
  unreadIndex: rule(
    "unread-index",
    "note",
    "A MIRAM file has an index partition, but no keys in a form that we know",
    vtoc,
  ),
  lacing: rule("lacing", "warning", "A partition's lacing is impossible, or not what its flag says", vtoc),
  shortImage: rule("short-image", "note", "The image ends before the pack does, after all that is in use", vtoc),
  dataMissing: rule("data-missing", "error", "Tracks that are in use are not in the image", vtoc),
  volumeMissing: rule("volume-missing", "warning", "A file goes on, or starts, on a volume that was not given", vtoc),
  dumpUnit: rule("dump-unit", "error", "A track on a dump tape has no sound header, or is cut short", dump),
  dumpGap: rule("dump-gap", "warning", "A dump tape lacks a track that may have held data, or has one twice", dump),
  unreadTracks: rule("unread-tracks", "warning", "A file holds data where its labels put no block", vtoc),
  libraryType: rule("library-type", "warning", "A file holds a library, but its label has another type", library),
  librarySlack: rule(
    "library-slack",
    "note",
    "A library has data in blocks that it does not use; a warning if it is damaged",
    library,
  ),
  libraryText: rule("library-text", "warning", "A module has a record of unknown type, or text past a count", library),
  libraryEntry: rule("library-entry", "warning", "A library's directory and its text disagree on a module", library),
  libraryBlock: rule(
    "library-block",
    "error",
    "A library block has the wrong number, or its records overrun it",
    library,
  ),
  libraryDirectory: rule(
    "library-directory",
    "error",
    "A library's directory has no end, or points to no module",
    library,
  ),
  recordDescriptor: rule("record-descriptor", "error", "A variable-length record does not fit its slot", manual),
  slotForm: rule(
    "slot-form",
    "warning",
    "A slot that OS/3 wrote does not fit the form that we take it to have",
    manual,
  ),
  duplicateKey: rule("duplicate-key", "error", "Two records have the same value of an NDUP key", manual),
  miramLabel: rule("miram-label", "error", "A MIRAM file's description is impossible", ours),
  miramMark: rule(
    "miram-mark",
    "warning",
    "Our mark is missing from a MIRAM description, or is on another type of file",
    ours,
  ),
  miramCounts: rule("miram-counts", "error", "A MIRAM file's counts disagree with its slots", ours),
  lostRecords: rule("lost-records", "error", "Records that an index or a count vouches for are gone or changed", ours),
  pastCount: rule("past-count", "warning", "A MIRAM file holds data past its last counted slot", ours),
  slotContents: rule(
    "slot-contents",
    "warning",
    "A slot has an impossible control byte, or data past its record",
    ours,
  ),
  index: rule("index", "error", "A MIRAM index is broken, or disagrees with the records", ours),
  zeroedRecords: rule("zeroed-records", "warning", "Whole records of a MIRAM file are zeroes", ZEROED_SOURCE),
  endOfData: rule("end-of-data", "warning", "Data does not end where we provisionally take a partition to end", vtoc),
} as const satisfies Record<string, Rule>;

/** For a fault that rests on our reading of a field, and so may be no damage on a pack that OS/3 wrote. */
export function asWarning(doubted: Rule): Rule {
  return { ...doubted, severity: "warning" };
}

const cardRule = rulesOf("os3-cards", "Card decks as the U9030 emulator stores them");

export const cardRules = {
  shortCard: cardRule("short-card", "error", "The file ends inside a card"),
  strayBits: cardRule("stray-bits", "warning", "An h16 column has bits set that stand for no hole"),
  mixedDeck: cardRule("mixed-deck", "warning", "A deck that is taken for column binary has cards of plain text"),
  invalidColumn: cardRule("invalid-column", "warning", "A deck that is read as EBCDIC has a column outside that code"),
};
