// The images of the example plugin. They are made from its README, not by its code, so that they test that code.

const SECTOR = 64;
const SECTORS = 8;

const FILES = [
  { name: "STOCK", sector: 2, length: 16, records: ["010 APPLES", "020 PEARS", "030 PLUMS", "040 QUINCES", "050 FIGS"] },
  { name: "STAFF", sector: 4, length: 8, records: ["ADA", "BRIAN"] },
];

function acmeDisk(): Buffer {
  const disk = Buffer.alloc(SECTORS * SECTOR);
  disk.write("ACMESHOP    ");
  disk.writeUInt16BE(SECTORS, 12);
  for (const [position, { name, sector, length, records }] of FILES.entries()) {
    const data = Buffer.from(records.map((record) => record.padEnd(length)).join(""));
    const sum = data.reduce((total, byte) => total + byte, 0);
    const entry = SECTOR + 16 * position;
    disk.write(name.padEnd(8), entry);
    [sector, records.length, length, sum].forEach((value, at) => disk.writeUInt16BE(value, entry + 8 + 2 * at));
    disk.set(data, sector * SECTOR);
  }
  return disk;
}

function inCrate(disk: Buffer): Buffer {
  const slots = Array.from({ length: SECTORS }, (_, at) => [Buffer.of(0), disk.subarray(at * SECTOR, (at + 1) * SECTOR)]);
  return Buffer.concat([Buffer.from("CRATE 1\n"), ...slots.flat()]);
}

export function samples(): Record<string, Uint8Array> {
  const disk = acmeDisk();
  return { "plugin/shop.img": disk, "plugin/shop.crate": inCrate(disk) };
}
