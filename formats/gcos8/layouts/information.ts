import { group } from "../../../codecs/fields/group.ts";
import { flag, uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import * as common from "./fields.ts";
import { BITS_UNKNOWN, FILLER, FROM_TEXT, lostFigure, WIDTH_UNKNOWN } from "./sources.ts";

export const ficb = layout(
  "gcos8.ficb",
  {
    title: "File information control block",
    source: lostFigure("2.9.1 and 2.9.2"),
    words: 19,
    sample: {
      requestType: 1,
      fileCode: "MASTER",
      uniqueFileId: [1, 0o1225],
      reservationType: "shared file",
      usage: { isReserved: true, isOpen: true },
      intervalSize: 320,
      attributes: { sharable: true },
      poolName: "PAYROLL",
      lastInterval: 99,
    },
  },
  {
    ...common.statuses,
    requestType: uint(18, "DRQT: 1 asks by file code, 2 and 3 by DLFI, 4 and 5 by DUFI", WIDTH_UNKNOWN),
    level: common.level(18),
    fileCode: common.fileCode(FROM_TEXT),
    localFileId: common.localFileId(FROM_TEXT),
    uniqueFileId: common.uniqueFileId(FROM_TEXT),
    reservationType: common.reservationType,
    reserved: common.reserved(9, FILLER),
    reservationEntry: uint(18, "DRSE: the caller's reservation entry", FROM_TEXT),
    usage: group("DFUS: the caller's use of the file", WIDTH_UNKNOWN, {
      isReserved: flag("The file is reserved", BITS_UNKNOWN),
      isOpen: flag("The file is open", BITS_UNKNOWN),
      inFileSet: flag("DFSZ: a member of a file set", BITS_UNKNOWN),
      atEndOfVolume: flag("DEVZ: a tape, at the end of its volume", BITS_UNKNOWN),
      hadError: flag("DERZ: an unrecoverable error was met", BITS_UNKNOWN),
      reserved: common.reserved(13, BITS_UNKNOWN),
    }),
    fileId: common.fileId,
    ...common.bufferCounts,
    fileSet: common.fileSet,
    resourceControlBlock: uint(18, "DRCB: the file's resource control block", FROM_TEXT),
    intervalSize: uint(18, "DZCI: words in a control interval", FROM_TEXT),
    attributes: group("DATR: file attributes", FROM_TEXT, {
      ...common.protectionFlags,
      onTape: flag("DTPZ: the file is on tape", BITS_UNKNOWN),
      ...common.defectFlags,
      reserved: common.reserved(10, BITS_UNKNOWN),
    }),
    intervalsPerBuffer: common.intervalsPerBuffer,
    poolName: common.poolName(FROM_TEXT),
    lastInterval: uint(36, "DLCI: the number of the last control interval", WIDTH_UNKNOWN),
  },
);
