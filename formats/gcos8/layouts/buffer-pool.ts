import { documented } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { enumeration } from "../../../codecs/fields/enumeration.ts";
import { uint } from "../../../codecs/fields/integers.ts";
import { array } from "../../../codecs/fields/sequences.ts";
import { layout } from "../../../codecs/layout.ts";
import { level, poolName, reserved, statuses, uniqueFileId } from "./fields.ts";
import { BITS_UNKNOWN, FILLER, FROM_TEXT, gdm } from "./sources.ts";

export const bpcb = layout(
  "gcos8.bpcb",
  {
    title: "Buffer pool command block",
    source: gdm("2.1.1"),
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

const IN_FIGURE = documented(gdm("2.1.2"));

export const privateFileList = layout(
  "gcos8.private-file-list",
  {
    title: "The files that may use a private buffer pool",
    source: gdm("2.1.2"),
    words: "varies",
    sample: {
      files: [
        [1, 0o1225],
        [1, 0o1226],
      ],
    },
  },
  {
    count: uint(18, "Number of file identifiers", IN_FIGURE),
    reserved: reserved(18, IN_FIGURE),
    reservedWord: reserved(36, IN_FIGURE),
    files: array({ from: "count" }, uniqueFileId(IN_FIGURE)),
  },
);
