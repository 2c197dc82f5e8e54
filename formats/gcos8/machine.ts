// What belongs to a command block. A call passes its other parameters by descriptors, which lie in no block and whose
// format the specification does not give. So register N stands for the address that descriptor N frames.
import { valueAt } from "../../codecs/conditions.ts";
import { addressForm, pointerIn, type Machine, type Pointer, type PointingBlock } from "../access/machine.ts";
import { privateFileList } from "./layouts/buffer-pool.ts";

function framedBy(register: number, what: string, { registers }: PointingBlock, target?: Partial<Pointer>): Pointer {
  return { name: `descriptor ${register}: ${what}`, address: registers.get(register), register, ...target };
}

function pointersOf(block: PointingBlock): Pointer[] | undefined {
  const { structure, value } = block;
  if (structure === "gcos8.bpcb") {
    const isPrivate = (value.type as { name: string | null }).name === "private";
    return isPrivate ? [framedBy(1, "the private file list", block, { structure: privateFileList })] : [];
  }
  if (/^gcos8\.(op|cl)cb/.test(structure))
    return [framedBy(1, "the caller's domain identifier", block), framedBy(2, "the entry descriptor", block)];
  const path = ["localFileId", "sctAddress"];
  return "localFileId" in value ? pointerIn(path.join("."), valueAt(value, path)) : undefined;
}

export const gcos8Machine: Machine = { addresses: addressForm(8, 6), pointersOf };
