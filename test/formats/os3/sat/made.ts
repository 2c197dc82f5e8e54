import { ebcdic, HandMadePack, numbered, TRACK } from "../packs.ts";

const record = (type: number, data: Iterable<number>) => [[...data].length, type, ...data];
const header = (type: number, name: string) =>
  record(type, [
    ...Array(12).fill(0),
    ...ebcdic(name.padEnd(8)),
    0x80,
    0x04,
    0x09,
    0x14,
    0x30,
    0,
    ...ebcdic("A COMMENT".padEnd(30)),
  ]);
const COMPRESSED = record(0x25, [2, 9, ...ebcdic("MVC"), 2, 3, ...ebcdic("A,B")]);
export const long = numbered(900);

/** A library of laced blocks, by the loader's rule. Its text lies in two runs. */
export function library({ factor = 6, adjustment = 20, flags = 0x30 } = {}) {
  const pack = new HandMadePack();
  const table = [
    [1, 7, 1],
    [2, 12, 1],
    [2, 9, 1],
    [3, 8, 1],
  ] as const;
  const labels = pack.add({ name: "$Y$SRC", type: 2, extents: [[7, 7]], table, partitions: Array(3).fill([256, 256]) });
  pack.bytes.set([0, 0, 0, factor, 0, 0, 0, adjustment, 0, 0, 0, factor, 0, 0, 0, adjustment], labels[1] + 28);
  pack.bytes[labels[1] + 134] = flags;
  const place = (tracks: number[], block: number) => {
    const index = (block - 1) % 40;
    const sector = factor === 0 ? index + 1 : ((factor * index + 1) % 40) + Math.floor(index / adjustment) || 40;
    return tracks[Math.floor((block - 1) / 40)] * TRACK + (sector - 1) * 256;
  };
  const modules: [string, number, number[][]][] = [
    ["LONG", 0xa4, long.map((line) => record(0x24, ebcdic(line)))],
    ["GONE", 0x00, []],
    ...Array.from({ length: 20 }, (_, index): [string, number, number[][]] => [
      `M${index}`,
      0xa4,
      [COMPRESSED, record(0x24, [])],
    ]),
    ["LONG", 0xa3, [record(0x24, ebcdic(" PROC"))]],
    ["CODE", 0x80, [record(0x02, [1, 2, 3])]],
    ["ENDLIB", 0xa1, []],
  ];
  const [text, entries] = [[[]] as number[][], [] as number[][]];
  for (const [name, type, records] of modules) {
    for (const [index, bytes] of [header(type || 0xa4, name), ...records].entries()) {
      if (text.at(-1)!.length + bytes.length > 251) text.push([]);
      if (index === 0) entries.push([...ebcdic(name.padEnd(8)), type, 0, 0, text.length, text.at(-1)!.length + 5]);
      text.at(-1)!.push(...bytes);
    }
    if (type === 0xa3) entries.push([...ebcdic("CALLME  "), 0xa2, ...entries.at(-1)!.slice(9)]);
  }
  const write = (tracks: number[], blocks: number[][]) =>
    blocks.forEach((data, index) =>
      pack.bytes.set([0, 0, index + 1, data.length, 0x5a, ...data], place(tracks, index + 1)),
    );
  write([7], [entries.slice(0, 19).flat(), entries.slice(19).flat()]);
  write([12, 9], text);
  return {
    bytes: pack.bytes,
    labels,
    directory: (block: number) => place([7], block),
    text: (block: number) => place([12, 9], block),
  };
}
