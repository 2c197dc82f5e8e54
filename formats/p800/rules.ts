import { rulesOf } from "../media/findings.ts";

const LABEL = "The label of a real X1215 pack";
const TAPES = "Real DOS-PTS backup tapes, as AutoArchaeologist reads them";
const RECORDS = "The records of a real X1215 sector";
const GRANULES = "Theo Engel's description of the X1210 and X1215 data format";
const RESTORERS = "Faults that restorers have met in images";
const PROVISIONAL = "A provisional choice";

const rule = rulesOf("p800");

export const rules = {
  labelMissing: rule("label-missing", "error", "A disc has no volume label", LABEL),
  labelDamaged: rule("label-damaged", "error", "The label's fixed text is wrong", LABEL),
  labelUnusual: rule("label-unusual", "warning", "The label has another geometry or wording than an X1215's", LABEL),
  imageShort: rule("image-short", "warning", "The image ends before the disc does", RESTORERS),
  displaced: rule("sectors-displaced", "warning", "Sectors or tracks lie away from their places", RESTORERS),
  headLost: rule("head-lost", "error", "One head's data was recorded for both heads", RESTORERS),
  sectorMissing: rule("sector-missing", "error", "A sector of a file or directory is not in the image", RESTORERS),
  sectorCount: rule("sector-count", "error", "A sector claims more than 400 bytes", TAPES),
  catalogueUnknown: rule("catalogue-unknown", "warning", "The catalogue is not as Platter writes it", PROVISIONAL),
  directoryLost: rule("directory-lost", "error", "A user's directory cannot be found", TAPES),
  userAbsent: rule("user-absent", "warning", "A backup lacks a user whom its catalogue names", PROVISIONAL),
  badName: rule("bad-name", "error", "A directory entry's name is not text", TAPES),
  unknownType: rule("unknown-type", "warning", "A file's type is not SC, OB, LM or UF", TAPES),
  duplicateName: rule("duplicate-name", "error", "One directory names a file twice", TAPES),
  fileUnlocated: rule("file-unlocated", "error", "A directory entry leads to no granule table", TAPES),
  pointersUnknown: rule(
    "pointers-unknown",
    "warning",
    "No word of the directory entries leads to the files",
    PROVISIONAL,
  ),
  fileUnlisted: rule("file-unlisted", "warning", "No directory entry leads to a granule table", TAPES),
  fileCut: rule("file-cut", "error", "A tape has fewer of a file's granules than its table lists", TAPES),
  strayBlocks: rule("stray-blocks", "warning", "Tape blocks belong to no label, directory or file", TAPES),
  overwritten: rule("deleted-overwritten", "warning", "A deleted file's contents are partly or wholly gone", GRANULES),
  tableCount: rule("table-count", "error", "A granule table's count disagrees with its entries", TAPES),
  tableNotOwn: rule("table-not-own", "error", "A granule table does not start with its own granule", TAPES),
  granuleInvalid: rule("granule-invalid", "error", "A granule table lists something that is no granule", GRANULES),
  granuleLoop: rule("granule-loop", "error", "A granule table lists a granule twice", GRANULES),
  granuleShared: rule("granule-shared", "error", "A granule has two owners", GRANULES),
  granuleFree: rule("granule-marked-free", "error", "BITAB shows a granule in use as free, in any bit order", GRANULES),
  bitabUnknown: rule("bitab-unknown", "warning", "BITAB disagrees with the files, as Platter reads it", PROVISIONAL),
  granuleUnowned: rule("granule-unowned", "note", "BITAB shows a granule as allocated that nothing owns", GRANULES),
  backPointer: rule("back-pointer", "error", "A record's back pointer does not give its place", RECORDS),
  recordDamaged: rule("record-damaged", "error", "A record is cut, or its length is wrong", RECORDS),
  recordOverruns: rule("record-past-end", "error", "A record runs past the end of its file", RECORDS),
  dataPastCount: rule(
    "data-past-count",
    "warning",
    "Data lie past a count or an end mark; a note on a volume where many files have some",
    TAPES,
  ),
  textPastLength: rule("text-past-length", "warning", "A record's odd length leaves out a character", RECORDS),
  wrongCylinder: rule(
    "wrong-cylinder",
    "warning",
    "A sector of a file has another cylinder word than its place",
    RECORDS,
  ),
  recordsUnowned: rule(
    "records-unowned",
    "warning",
    "Allocated granules hold records, and no file owns them",
    GRANULES,
  ),
  tablesUnknown: rule("tables-unknown", "warning", "The granule tables do not hold sector numbers", PROVISIONAL),
  dataAfterEnd: rule("data-after-end", "warning", "More data follow a file's end", TAPES),
} as const;
