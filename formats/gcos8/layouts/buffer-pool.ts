import { inferred } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";
import { level, poolName, reserved, statuses, uniqueFileId } from "./fields.ts";
import { BITS_UNKNOWN, FILLER, FROM_TEXT, lostFigure } from "./sources.ts";

export const bpcb = layout(
  "gcos8.bpcb",
  {
    title: "Buffer pool command block",
    source: lostFigure("2.1.1"),
    words: 7,
    sample: { poolName: "PAYROLL", maximumBuffers: 16, minimumBuffers: 4, level: "work station", bufferSize: 320 },
  },
  {
    ...statuses,
    poolName: poolName(FROM_TEXT),
    maximumBuffers: uint(18, "DMXB: the most buffers that the pool may have", FROM_TEXT),
    minimumBuffers: uint(18, "DMNB: the buffers that it starts with", FROM_TEXT),
    reserved: reserved(9, FILLER),
    type: withDefault(
      enumeration(uint(2, "DBTP: pool type, in bits 9-10 (DPBZ, DPVZ)", BITS_UNKNOWN), {
        2: "public",
        1: "private",
      }),
      "public",
    ),
    level: level(7),
    bufferSize: uint(18, "DZBF: words in a buffer", FROM_TEXT),
  },
);

const SCRAMBLED = inferred(
  "the figure in 2.1.2 of the Global Data Management specification is scrambled; its captions give the order, and 2.2.1 an identifier's size",
);

export const privateFileList = layout(
  "gcos8.private-file-list",
  {
    title: "The files that may use a private buffer pool",
    source: SCRAMBLED,
    words: "varies",
    sample: {
      files: [
        [1, 0o1225],
        [1, 0o1226],
      ],
    },
  },
  {
    count: uint(18, "Number of file identifiers", SCRAMBLED),
    reserved: reserved(18, SCRAMBLED),
    reservedWord: reserved(36, SCRAMBLED),
    files: array({ from: "count" }, uniqueFileId(SCRAMBLED)),
  },
);
