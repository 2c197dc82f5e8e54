// Files built from the formats' descriptions, apart from the code that writes them.
import { deflateRawSync, gzipSync } from "node:zlib";
import { AdaptiveTree } from "../../../formats/media/containers/td0/lzh.ts";
import { ascii, filled, join, word } from "../../support/bytes.ts";

const pair = (value: number) => word(value).slice(0, 2);

export interface TestSector {
  number: number;
  data: Uint8Array;
  cylinder?: number;
  head?: number;
  isBad?: boolean;
}

export interface TestTrack {
  cylinder: number;
  head?: number;
  mode?: number;
  sectors: TestSector[];
}

export function imdFile(tracks: TestTrack[]) {
  const records = tracks.map(({ cylinder, head = 0, mode = 5, sectors }) =>
    join(
      [mode, cylinder, head | 0xc0, sectors.length, Math.log2((sectors[0]?.data.length ?? 128) / 128)],
      sectors.map((sector) => sector.number),
      sectors.map((sector) => sector.cylinder ?? cylinder),
      sectors.map((sector) => sector.head ?? head),
      ...sectors.map(({ data, isBad }) => join([isBad ? 5 : 1], data)),
    ),
  );
  return join(ascii("IMD 1.18: 02/03/1999 04:05:06\r\nA test\r\n\x1a"), ...records);
}

function td0Crc(bytes: Uint8Array | number[]) {
  let crc = 0;
  for (const byte of bytes) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0xa097 : 0)) & 0xffff;
  }
  return crc;
}

function bitsToBytes(bits: number[]) {
  return Uint8Array.from({ length: Math.ceil(bits.length / 8) }, (_, at) =>
    [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, bit) => 2 * byte + (bits[8 * at + bit] ?? 0), 0),
  );
}

/** Bytes, and matches at a distance of 1. It borrows the reader's tree, which the real files put to the test. */
function lzh(bytes: Uint8Array) {
  const [tree, bits] = [new AdaptiveTree(), new Array<number>()];
  for (let at = 0; at < bytes.length;) {
    let run = 0;
    while (run < 60 && at > 0 && bytes[at + run] === bytes[at - 1]) run++;
    const symbol = run < 3 ? bytes[at] : 253 + run;
    bits.push(...tree.codeOf(symbol), ...(run < 3 ? [] : Array(9).fill(0)));
    tree.count(symbol);
    at += run < 3 ? 1 : run;
  }
  return bitsToBytes(bits);
}

function lzw(bytes: Uint8Array) {
  const blocks = [];
  for (let at = 0; at < bytes.length;) {
    const [table, codes] = [new Map<string, number>(), new Array<number>()];
    while (at < bytes.length && codes.length < 4096) {
      let code = bytes[at++];
      while (table.has(`${code} ${bytes[at]}`)) code = table.get(`${code} ${bytes[at++]}`)!;
      if (table.size < 3840) table.set(`${code} ${bytes[at]}`, 256 + table.size);
      codes.push(code);
    }
    const packed = codes.flatMap((code, index) =>
      index % 2 ? [] : word(code + 4096 * (codes[index + 1] ?? 0)).slice(0, 3),
    );
    blocks.push(pair(3 * codes.length), packed.slice(0, Math.ceil(1.5 * codes.length)));
  }
  return join(...blocks);
}

/** Sectors are stored in each of the three ways: as a repeated pair, as they are, or in fragments. */
function td0Block(data: Uint8Array, number: number) {
  if (data.every((byte) => byte === data[0])) return join([1], pair(data.length / 2), data.subarray(0, 2));
  if (number % 2 === 0 || !data.subarray(8).every((byte) => byte === data[8])) return join([0], data);
  return join([2, 0, 8], data.subarray(0, 8), [1, (data.length - 8) / 2], data.subarray(8, 10));
}

export function td0File(tracks: TestTrack[], compression?: "lzh" | "lzw") {
  const header = [...ascii(compression ? "td" : "TD"), 0, 7, compression === "lzw" ? 15 : 21, 0, 1, 0x80, 0, 2];
  const comment = join(pair(7), [99, 2, 2, 4, 5, 6], ascii("A test\0"));
  const body = join(
    pair(td0Crc(comment)),
    comment,
    ...tracks.flatMap(({ cylinder, head = 0, sectors }) => [
      [sectors.length, cylinder, head, td0Crc([sectors.length, cylinder, head]) & 255],
      ...sectors.map(({ number, data, isBad, ...own }) => {
        const id = [own.cylinder ?? cylinder, own.head ?? head, number, Math.log2(data.length / 128)];
        const block = td0Block(data, number);
        return join(id, [isBad ? 2 : 0, td0Crc(data) & 255], pair(block.length), block);
      }),
    ]),
    [255, 0, 0, 0],
  );
  return join(header, pair(td0Crc(header)), compression ? { lzh, lzw }[compression](body) : body);
}

type Members = Record<string, Uint8Array | string> | [string, Uint8Array | string][];

const listOf = (members: Members) =>
  (Array.isArray(members) ? members : Object.entries(members)).map(
    ([name, data]) => [ascii(name), typeof data === "string" ? ascii(data) : data] as const,
  );

export function zipFile(members: Members, { method = 8, flags = 0, size = undefined as number | undefined } = {}) {
  const [locals, centrals] = [new Array<Uint8Array>(), new Array<Uint8Array>()];
  let offset = 0;
  for (const [name, data] of listOf(members)) {
    const stored = method === 8 ? deflateRawSync(data) : data;
    const sizes = join(gzipSync(data).subarray(-8, -4), word(stored.length), word(size ?? data.length));
    const shared = join(pair(20), pair(flags), pair(method), word(0), sizes, pair(name.length), pair(0));
    locals.push(join(ascii("PK\x03\x04"), shared, name, stored));
    centrals.push(join(ascii("PK\x01\x02"), pair(20), shared, filled(10, 0), word(offset), name));
    offset += locals.at(-1)!.length;
  }
  const [count, directory] = [pair(locals.length), join(...centrals)];
  return join(
    ...locals,
    directory,
    ascii("PK\x05\x06"),
    word(0),
    count,
    count,
    word(directory.length),
    word(offset),
    [0, 0],
  );
}

export function tarFile(members: Members) {
  const blocks = listOf(members).flatMap(([name, data]) => {
    const header = filled(512, 0).fill(0x20, 148, 156);
    header.set(name);
    header.set(ascii(data.length.toString(8).padStart(11, "0")), 124);
    header.set(
      ascii(
        `${header
          .reduce((sum, byte) => sum + byte, 0)
          .toString(8)
          .padStart(6, "0")}\0`,
      ),
      148,
    );
    return [header, data, filled(-data.length & 511, 0)];
  });
  return join(...blocks, filled(1024, 0));
}

/** What the bzip2 program makes of 500 times "A". */
export const BZIP2_OF_AS = new Uint8Array(
  Buffer.from("QlpoOTFBWSZTWYtV77YAAACEAKAAIAggACEmQZioDi7kinChIRar32w=", "base64"),
);
