import { documented } from "../../../codecs/evidence.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag, uint } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import * as common from "./fields.ts";
import { BITS_UNKNOWN, FILLER, FROM_TEXT, gdm, lostFigure } from "./sources.ts";

const [IN_OPEN_FIGURE, IN_CLOSE_FIGURE] = [
  documented(gdm("2.3.1, figure 1.2-3")),
  documented(gdm("2.4.1, figure 1.2-5")),
];

/** Words 0 to 3, which are the same for every access method. */
const openHead = {
  ...common.statusesIn(IN_OPEN_FIGURE),
  domain: common.domain,
  level: common.level(18),
  reserved: common.reserved(36, IN_OPEN_FIGURE),
};
const closeHead = {
  ...openHead,
  ...common.statusesIn(IN_CLOSE_FIGURE),
  reserved: common.reserved(36, IN_CLOSE_FIGURE),
};

export const opcb = layout(
  "gcos8.opcb",
  {
    title: "Open command block, without its access method's section",
    source: gdm("2.3.1"),
    words: 4,
    sample: { domain: "UFAS", level: "process" },
  },
  openHead,
);

export const bufferOpcb = layout(
  "gcos8.opcb-buffer-management",
  {
    title: "Open command block with Buffer Management's section",
    source: lostFigure("2.3.2.1"),
    words: 10,
    sample: { fileCode: "MASTER", flags: { inFileSet: true }, intervalSize: 320, buffers: 4, mostLocked: 2 },
  },
  {
    ...openHead,
    fileCode: common.fileCode(FROM_TEXT),
    flags: group("DFLG: flags", FROM_TEXT, {
      sequential: flag("DSQZ: a sequential file", BITS_UNKNOWN),
      inFileSet: flag("DFSZ: a member of a file set", BITS_UNKNOWN),
      deferBuffers: flag("DBRZ: reserve the buffers later", BITS_UNKNOWN),
      loadMode: flag("DLDZ: a tape is opened in load mode", BITS_UNKNOWN),
      reserved: common.reserved(5, BITS_UNKNOWN),
    }),
    reservedByte: common.reserved(9, FILLER),
    intervalSize: uint(18, "DZCI: words in a control interval; 0 asks for the file's own", FROM_TEXT),
    ...common.bufferCounts,
    intervalsPerBuffer: common.intervalsPerBuffer,
    fileId: common.fileId,
    fileSet: common.fileSet,
  },
);

export const clcb = layout(
  "gcos8.clcb",
  {
    title: "Close command block, without its access method's section",
    source: gdm("2.4.1"),
    words: 4,
    sample: { domain: "IDS", level: "work station" },
  },
  closeHead,
);

export const bufferClcb = layout(
  "gcos8.clcb-buffer-management",
  {
    title: "Close command block with Buffer Management's section",
    source: lostFigure("2.4.2.1"),
    words: 7,
    sample: { fileCode: "MASTER", fileId: 1 },
  },
  {
    ...closeHead,
    fileCode: common.fileCode(FROM_TEXT),
    fileId: common.fileId,
    reservedHalf: common.reserved(18, FILLER),
  },
);
