// The addresses in the monitor's tables.
import { valueAt } from "../../codecs/conditions.ts";
import type { Layout, Value } from "../../codecs/layout.ts";
import { addressForm, pointerIn, type Machine, type Pointer, type PointingBlock } from "../access/machine.ts";
import { dct, dwt, fct, keyInBlock, lft, pct } from "./layouts/monitor.ts";

const WORD = 2;
const TABLES: Readonly<Record<string, Layout>> = { device: dwt, "disc file": lft };

function pointersOf({ structure, value }: PointingBlock): Pointer[] | undefined {
  const at = (path: string, target?: Partial<Pointer>): Pointer[] =>
    pointerIn(path, valueAt(value, path.split(".")), target);
  switch (structure) {
    case fct.name:
      return (value as unknown as Value<typeof fct>).entries.flatMap(({ kind, table }, index) =>
        pointerIn(`entries[${index}].table`, table, { structure: TABLES[kind.name ?? ""] }),
      );
    case lft.name:
      return [...at("dct", { structure: dct }), ...at("buffer")];
    case pct.name:
      return at("ecbact", { length: WORD });
    case keyInBlock.name:
      return [
        ...at("next", { structure: keyInBlock }),
        ...at("pct", { structure: pct }),
        ...at("parameters.buffer", { length: Number(valueAt(value, ["parameters", "length"])) }),
      ];
    default:
      return undefined;
  }
}

export const p800Machine: Machine = { addresses: addressForm(16, 4), pointersOf };
