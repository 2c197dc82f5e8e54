// The addresses in an FCB.
import { valueAt } from "../../codecs/conditions.ts";
import { isAddress, isCommon, locationOf } from "../../codecs/notations/system-ten.ts";
import { addressForm, type AddressForm, type Machine, type Pointer, type PointingBlock } from "../access/machine.ts";
import { INDEXED_FCB, PLAIN_FCB } from "./layouts/fcb-parts.ts";
import { OPEN_FLAG, pofcb } from "./layouts/pofcb.ts";
import { machineInstruction } from "./layouts/values.ts";

/** Common is a memory of its own, so its locations are kept far from the partition's. */
const COMMON = 1e12;
const decimal = addressForm(10, 4);

const addresses: AddressForm = {
  name: "decimal, with C for common",
  parse: (text) => (/^\d{1,5}C$/i.test(text) ? COMMON + parseInt(text, 10) : decimal.parse(text)),
  format: (address) => (address < COMMON ? decimal.format(address) : `${decimal.format(address - COMMON)}C`),
};

function pointerAt({ value }: PointingBlock, path: readonly string[], target: Partial<Pointer>): Pointer[] {
  const stored = valueAt(value, path);
  if (!isAddress(stored) || stored === 0) return [];
  return [{ name: path.join("."), address: locationOf(stored) + (isCommon(stored) ? COMMON : 0), ...target }];
}

function lengthAt({ value }: PointingBlock, ...path: string[]): Partial<Pointer> {
  const length = valueAt(value, path);
  return typeof length === "number" && length > 0 ? { length } : {};
}

function pointersOf(block: PointingBlock): Pointer[] | undefined {
  const { structure, address, options, read } = block;
  if (!/^dmf\.(u|po)fcb/.test(structure)) return undefined;
  const bytes = read(address, INDEXED_FCB) ?? read(address, PLAIN_FCB);
  // OPEN turns a UFCB into its POFCB where it stands, and only that has the flag.
  if (structure.startsWith("dmf.ufcb") && bytes !== undefined && pofcb.decode(bytes, 0, options).open === OPEN_FLAG)
    return [{ name: "open", address, structure: pofcb }];
  return [
    ...pointerAt(block, ["workArea"], lengthAt(block, "recordSize")),
    ...pointerAt(block, ["eofRoutine"], { structure: machineInstruction }),
    ...pointerAt(block, ["keyAddress"], {}),
    ...pointerAt(block, ["indexed", "keyAddress"], lengthAt(block, "indexed", "keyLength")),
  ];
}

export const dmfMachine: Machine = { addresses, pointersOf };
