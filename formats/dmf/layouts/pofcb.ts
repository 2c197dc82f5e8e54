import { inferred } from "../../../codecs/evidence.ts";
import { withDefault } from "../../../codecs/field.ts";
import { group } from "../../../codecs/fields/group.ts";
import { text } from "../../../codecs/fields/text.ts";
import { digits } from "../../../codecs/forms/digits.ts";
import { layout } from "../../../codecs/layout.ts";
import { fileType, INDEXED_FCB, PLAIN_FCB, whenIndexed } from "./fcb-parts.ts";
import { address, discAddress } from "./fields.ts";
import { cited, liocsC } from "./sources.ts";
import { statusField } from "./status.ts";

export const OPEN_FLAG = "!";

const source = liocsC("Figure 2-7");
const figure = cited("Figure 2-7");
const likePointers = inferred(
  "Figure 2-7 gives only the whole, under a scrambled caption; the parts are taken to be as in _FCBFS, _FCBCS and _FCBNS",
);

const fields = {
  type: fileType,
  poolLabel: discAddress("_FCBPL: pool label", figure),
  fileLabel: discAddress("_FCBFL: file label", figure),
  workArea: address("_FCBWA: work area; the program may change it", figure),
  recordSize: digits(4, "_FCBLR: logical record size; the program may change it", figure),
  eofRoutine: address("_FCBEF: end-of-file routine; the program may change it", figure),
  status: statusField,
  contention: text(4, "_FCBCT: contention control", figure),
  control: digits(4, "_FCBCN: control", figure),
  secondary: digits(4, "_FCBSC: secondary allocation; the program may change it", figure),
  priorSector: discAddress("_FCBFS: prior sector", figure),
  currentSector: discAddress("_FCBCS: current sector", figure),
  nextSector: discAddress("_FCBNS: next sector", figure),
  allocated: digits(6, "_FCBAL: sectors allocated", figure),
  eofMark: discAddress("_FCBEL: end-of-file mark", figure),
  extension: discAddress("_FCBEX: extension portion", figure),
  recordStart: group("_FCBSF: the pointers at the start of a multi-sector record", figure, {
    priorSector: discAddress("Prior sector", likePointers),
    currentSector: discAddress("Current sector", likePointers),
    nextSector: discAddress("Next sector", likePointers),
  }),
  recordProtect: text(1, "_FCBGU: record protect switch", figure),
  open: text(1, "_FCBOP: ! while the file is open", figure),
};

const indexed = group("What only an indexed file has", figure, {
  keyAddress: address("_FCBAR: key argument; the program may change it", figure),
  keyDisplacement: digits(4, "_FCBDP: where the key starts in a record", figure),
  keyLength: digits(2, "_FCBKL: key length", figure),
  index: discAddress("_FCBDR: index", figure),
});

const plain = { poolLabel: 1, fileLabel: 2, workArea: 1364, recordSize: 470, eofRoutine: 1080, open: OPEN_FLAG };
const keyed = { ...plain, type: "ILS", indexed: { keyAddress: 2022, keyDisplacement: 0, keyLength: 4, index: 40 } };

export const pofcb = layout(
  "dmf.pofcb",
  { title: "Post-open file control block, of 94 or 110 characters", source, sample: keyed },
  { ...fields, indexed: whenIndexed(indexed) },
);

export const pofcb94 = layout(
  "dmf.pofcb-94",
  { title: "Post-open file control block of a linked sequential file", source, size: PLAIN_FCB, sample: plain },
  fields,
);

export const pofcb110 = layout(
  "dmf.pofcb-110",
  { title: "Post-open file control block of an indexed file", source, size: INDEXED_FCB, sample: keyed },
  { ...fields, type: withDefault(fileType, "ILS"), indexed },
);
