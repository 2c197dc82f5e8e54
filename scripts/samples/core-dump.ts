// A few pages of an invented OS/3 program's memory, printed as a mainframe would.
import { toHex } from "../../codecs/bytes.ts";
import { ebcdic037 } from "../../codecs/charsets.ts";
import { seeded } from "../../codecs/seeded.ts";
import { structureNamed } from "../../formats/index.ts";

const [ORIGIN, SIZE, LINE, PAGE_LINES] = [0x4000, 0x500, 32, 12];

function memory(): Uint8Array {
  const bytes = new Uint8Array(SIZE);
  const put = (address: number, part: Uint8Array): void => bytes.set(part, address - ORIGIN);
  put(0x4000, seeded(1983).bytes(0x180));
  put(0x4064, structureNamed("os3.cdib").encode({ function: "DMINP", filename: "PAYROLL", status: { successful: true } }));
  put(0x40c8, structureNamed("os3.rib").encode({ BFSZ: { indirect: 0x4140 }, IOA1: 0x4200, MODE: "RAN", SKAD: 0x4144 }));
  put(0x4140, Uint8Array.of(1, 0, 0, 0, 0, 0, 0, 7));
  put(0x4200, ebcdic037.encode("000107HOLLIS, M.          STORES  0412500".padEnd(256)));
  return bytes;
}

const hex = (address: number): string => address.toString(16).toUpperCase().padStart(6, "0");

function memoryLines(bytes: Uint8Array): string[] {
  const rows = Array.from({ length: SIZE / LINE }, (_, at) => bytes.subarray(at * LINE, (at + 1) * LINE));
  const isRepeat = (at: number): boolean => at > 0 && at < rows.length && toHex(rows[at]) === toHex(rows[at - 1]);
  const addressOf = (at: number): string => hex(ORIGIN + at * LINE);
  return rows.flatMap((row, at) => {
    if (!isRepeat(at)) {
      const words = toHex(row).toUpperCase().replace(/.{8}/g, "$& ");
      return `${addressOf(at)}   ${words}  *${ebcdic037.decode(row).replace(/[^A-Z\d ,]/g, ".")}*`;
    }
    if (isRepeat(at - 1)) return [];
    let last = at;
    while (isRepeat(last + 1)) last++;
    return `      ${last === at ? `LINE ${addressOf(at)}` : `LINES ${addressOf(at)}-${addressOf(last)}`} SAME AS ABOVE`;
  });
}

export function coreDump(): string {
  const paged = memoryLines(memory()).map((line, at) =>
    at % PAGE_LINES === 0 ? `1SYNTHETIC DUMP OF JOB PAYROLL${" ".repeat(70)}PAGE ${at / PAGE_LINES + 1}\n0${line}\n` : ` ${line}\n`,
  );
  return paged.join("");
}
