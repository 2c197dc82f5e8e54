import { packings } from "../../codecs/words36.ts";
import type { System } from "../access/system.ts";
import { gcos8Layouts } from "./layouts/catalogue.ts";
import { gcos8Machine } from "./machine.ts";
import { rules } from "./rules.ts";
import { Gcos8VolumeSet } from "./volume-set.ts";
import { probe } from "./volume/probe.ts";

const gcos8: System = {
  name: "gcos8",
  title: "Honeywell GCOS 8 standard system format",
  layouts: gcos8Layouts,
  machine: gcos8Machine,
  rules: Object.values(rules),
  settings: {
    open: {
      packing: {
        meaning: `How 36-bit words are stored, in place of trying each of ${packings.map(({ name }) => name).join(", ")}`,
      },
    },
  },
  probe,
  open: (media, settings) => new Gcos8VolumeSet(media, settings),
};

export const gcos8Systems: readonly System[] = [gcos8];
