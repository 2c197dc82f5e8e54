import { inferred } from "../../../codecs/evidence.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { flag, u16 } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { inSection, m23a } from "./manual.ts";

const bit = inSection("10.3");
const binaryItem = inferred(
  "M23A 10.4 and 10.5 give the codes, and no width; RSTAT returns each in a binary data item, taken for one 16-bit word",
);

export const statusWord = layout(
  "toss.status-word",
  { title: "Status word", source: m23a("10.3"), size: 2, sample: { requestError: true, keyNotFound: true } },
  {
    requestError: flag("Bit 0: the request was wrong, or could not be completed", bit),
    unused: flag("Bit 1: not used by data management", bit),
    endOfMedium: flag("Bit 2: the record lies outside the file's space", bit),
    endOfFile: flag("Bit 3: the end of the file or index was reached", bit),
    noData: flag("Bit 4: the record is free", bit),
    keyNotFound: flag("Bit 5: the key is not in the index, or is out of sequence", bit),
    duplicateKey: flag("Bit 6: another record has this key, which the index allows", bit),
    retries: flag("Bit 7: the driver repeated the transfer", bit),
    ruleViolated: flag("Bit 8: the return status says more", bit),
    duplicateKeyError: flag("Bit 9: the record is used, or a unique key is taken; in ADM, the file is held", bit),
    newVolume: flag("Bit 10: a volume was changed while the file was open", bit),
    automaticRollback: flag("Bit 11: the task's records were released, and its transaction rolled back", bit),
    incorrectLength: flag("Bit 12: the buffer does not fit the record", bit),
    dataError: flag("Bit 13: the transfer failed its parity check", bit),
    throughputError: flag("Bit 14: overload or seek error", bit),
    notOperable: flag("Bit 15: the disk failed", bit),
  },
);

const RETURN_STATUSES = {
  0: "none",
  1: "memory overflow",
  2: "input-output error",
  3: "overflow",
  4: "wrong file parameter",
  5: "illegal instruction",
  6: "illegal function option",
  7: "illegal file code",
  8: "illegal ECB parameter",
  9: "name not found",
  10: "EDM error",
} as const;

export const returnStatus = layout(
  "toss.return-status",
  { title: "Return status", source: m23a("10.4"), size: 2, sample: { status: "name not found" } },
  { status: enumeration(u16("The kind of rule that was broken", binaryItem), RETURN_STATUSES) },
);

export const SUPPLEMENTARY_STATUSES = {
  0: "none",
  185: "incorrect EDM version",
  186: "file identifier table overflow",
  187: "memory overflow",
  188: "no free buffer",
  189: "index file enlarged",
  190: "function log enlarged",
  191: "function log almost full",
  192: "operator's panel error",
  193: "tape mark detected",
  194: "other error on function log tape",
  195: "function log tape not operable",
  196: "function log tape write protected",
  197: "begin or end of function log tape",
  199: "No Wait not allowed",
  200: "error detected by File Management",
  202: "illegal close option",
  203: "conditional primary index not allowed",
  204: "file corrupted during rollback",
  205: "log file corrupt",
  206: "duplicates not allowed for prime key",
  207: "duplicate file descriptor",
  208: "file descriptor not present",
  209: "invalid key definition",
  210: "sequential write not allowed",
  211: "direct write not allowed",
  212: "incorrect key value",
  214: "prime key disturbed",
  217: "incorrect key length",
  218: "record not free",
  219: "index not in the file",
  220: "illegal internal file identifier",
  221: "index not opened",
  222: "illegal function option",
  223: "posit not allowed",
  224: "delete not allowed",
  225: "rewrite not allowed",
  226: "write not allowed",
  227: "read not allowed",
  228: "logging not allowed",
  229: "illegal number of indexes",
  230: "index block corrupt",
  231: "file descriptor area too small",
  232: "index not found in file descriptor",
  233: "incorrect file descriptor parameter",
  234: "illegal function code",
  235: "protection table overflow",
  236: "exclusive access error",
  237: "illegal logging parameter",
  239: "incorrect device type",
  240: "illegal file organisation parameter",
  241: "error during move",
  242: "incorrect file descriptor block length",
  243: "illegal open mode",
  244: "illegal protection parameter",
  245: "illegal open mode parameter",
  246: "function log full",
  247: "I/O error on function log",
  248: "index descriptor too large",
  249: "illegal number of key items",
  250: "illegal blocking factor",
  251: "incorrect record length",
  252: "incorrect file organisation",
  253: "file control area table overflow",
  254: "file corrupt",
  255: "core space exhausted",
} as const;

export const supplementaryReturnStatus = layout(
  "toss.supplementary-return-status",
  { title: "Supplementary return status of EDM", source: m23a("10.5"), size: 2, sample: { status: "file corrupt" } },
  { status: enumeration(u16("The exact cause", binaryItem), SUPPLEMENTARY_STATUSES) },
);
