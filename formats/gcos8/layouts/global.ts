import { documented, inferred } from "../../../codecs/evidence.ts";
import { group } from "../../../codecs/fields/group.ts";
import { flag } from "../../../codecs/fields/integers.ts";
import { layout } from "../../../codecs/layout.ts";
import { level, reserved, statuses, statusesIn } from "./fields.ts";
import { BITS_UNKNOWN, gdm, lostFigure } from "./sources.ts";

const IN_FIGURE = documented(gdm("2.6.1, figure 1.2-8"));

export const gfcb = layout(
  "gcos8.gfcb",
  {
    title: "Global flush command block",
    source: gdm("2.6.1"),
    words: 3,
    sample: { flags: { journalAfterImages: true }, level: "process" },
  },
  {
    ...statusesIn(IN_FIGURE),
    flags: group("DFLG: flags", IN_FIGURE, {
      deleteBufferCurrencies: flag("DBFZ: delete buffer currencies", BITS_UNKNOWN),
      journalAfterImages: flag("DPJZ: write the after images to their journal", BITS_UNKNOWN),
      deleteAllCurrencies: flag("DRBZ: delete record and buffer currencies", BITS_UNKNOWN),
      reserved: reserved(15, BITS_UNKNOWN),
    }),
    level: level(18),
  },
);

const levelOnly = {
  ...statuses,
  reserved: reserved(18, inferred("the figure is lost; the level is put where the GFCB has it")),
  level: level(18),
};

export const globalCloseBlock = layout(
  "gcos8.global-close",
  { title: "Global close command block", source: lostFigure("2.7.1"), words: 3, sample: { level: "system" } },
  levelOnly,
);

export const ghcb = layout(
  "gcos8.ghcb",
  { title: "Global Here-I-Go command block", source: lostFigure("2.8.1"), words: 3, sample: { level: "work station" } },
  levelOnly,
);
