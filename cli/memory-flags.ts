// The flags for a dump of memory.
import { UsageError } from "../codecs/errors.ts";
import type { Addressing } from "../formats/api/memory/memory.ts";
import type { FlagValues } from "./command.ts";

export const memoryFlags = {
  scan: { type: "boolean", describe: "With --as: find every likely one, and say how sure each is" },
  address: {
    type: "string",
    describe: "Where it starts in memory, in the machine's radix; or as 12(11), from a register",
  },
  origin: {
    type: "string",
    describe: "The address of the dump's first byte or word; by default a listing's own, or 0",
  },
  follow: { type: "boolean", describe: "With --as: also decode what it points to" },
  register: { type: "strings", describe: "The address in a base register, as N=ADDRESS" },
} as const;

export function addressing({ address, origin, register }: FlagValues<typeof memoryFlags>): Addressing {
  const registers = register.map((given) => {
    const [, number, value] = /^R?(\d{1,2})=(.+)$/i.exec(given) ?? [];
    if (number === undefined) throw new UsageError(`--register takes N=ADDRESS, such as 11=4000, not "${given}"`);
    return [Number(number), value] as const;
  });
  return { address, origin, registers: Object.fromEntries(registers) };
}
