import { documented } from "../../../codecs/evidence.ts";
import { group } from "../../../codecs/fields/group.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import * as common from "./fields.ts";
import { BITS_UNKNOWN, FROM_TEXT, gdm, lostFigure, WIDTH_UNKNOWN } from "./sources.ts";

const IN_FIGURE = documented(gdm("2.2.1, figure 1.2-2"));

export const frcb = layout(
  "gcos8.frcb",
  {
    title: "File reservation command block",
    source: gdm("2.2.1"),
    words: 12,
    sample: {
      localFileId: { sctAddress: 0o4200, descriptorSector: 96 },
      uniqueFileId: [1, 0o1225],
      flags: { sharable: true, beforeJournal: true, permanent: true },
      reservationType: "shared and exclusive intervals",
      intervalSize: 320,
      poolName: "PAYROLL",
      timer: 64_000,
    },
  },
  {
    ...common.statusesIn(IN_FIGURE),
    localFileId: common.localFileId(documented(gdm("2.2.1, figure 1.2-2, and 2.9.2"))),
    uniqueFileId: common.uniqueFileId(IN_FIGURE),
    flags: group("DFLG: flags", IN_FIGURE, {
      ...common.protectionFlags,
      ...common.defectFlags,
      reserved: common.reserved(2, BITS_UNKNOWN),
    }),
    reservationType: common.reservationType,
    intervalSize: uint(18, "DZCI: words in a control interval; 0 leaves it to Open", IN_FIGURE),
    poolName: common.poolName(IN_FIGURE),
    timer: uint(36, "DTIV: the longest wait, in 64ths of a millisecond", IN_FIGURE),
    reserved: common.reserved(36, IN_FIGURE),
  },
);

export const rbcb = layout(
  "gcos8.rbcb",
  {
    title: "Reserve and remove buffers command block",
    source: lostFigure("2.5.1"),
    words: 4,
    sample: { fileSet: 1, buffers: 4, mostLocked: 2 },
  },
  { ...common.statuses, fileSet: common.fileSet, ...common.bufferCounts },
);

export const setIntervalRangeBlock = layout(
  "gcos8.set-ci-range",
  {
    title: "Set control interval range command block",
    source: lostFigure("2.10.1"),
    words: 5,
    sample: { fileCode: "MASTER", firstInterval: 10 },
  },
  {
    ...common.statuses,
    fileCode: common.fileCode(FROM_TEXT),
    firstInterval: uint(36, "DCIN: the first control interval under concurrency control", WIDTH_UNKNOWN),
  },
);
