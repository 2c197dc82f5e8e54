// The Acme system, which is invented: a label, a directory, and files of fixed records.
import { Findings, InputError } from "platter";
import { bytes, charsetNamed, documented, layout, manual, text, u16 } from "platter/codecs";
import { memorySource } from "platter/media";

/** @import { FileEntry, Medium, Region, Rule, System, VolumeSet } from "platter" */
/** @import { LayoutOptions } from "platter/codecs" */

const SECTOR = 64;
const FIRST_FILE_SECTOR = 2;

const section = manual("Platter", "An example plugin")("An Acme disk");
const described = documented(section);

const label = layout(
  "acme.label",
  { title: "Volume label", source: section, size: SECTOR, sample: { mark: "ACME", name: "SHOP", sectors: 8 } },
  {
    mark: text(4, '"ACME"', described),
    name: text(8, "The volume's name", described),
    sectors: u16("Sectors on the disk", described),
    reserved: bytes(50, "Not used", described),
  },
);

const entry = layout(
  "acme.entry",
  { title: "Directory entry", source: section, size: 16, sample: { name: "STOCK", firstSector: 2 } },
  {
    name: text(8, "The file's name", described),
    firstSector: u16("Where the file starts", described),
    records: u16("Records in the file", described),
    recordLength: u16("Bytes in a record", described),
    sum: u16("Of all the file's bytes, modulo 65,536", described),
  },
);

const source = "An Acme disk, in the example's README";

/** @satisfies {Record<string, Rule>} */
const rules = {
  shortImage: { id: "acme.short-image", severity: "warning", summary: "The image is shorter than the disk", source },
  outside: { id: "acme.file-outside", severity: "error", summary: "A file lies outside the room for files", source },
  wrongSum: { id: "acme.wrong-sum", severity: "error", summary: "A file's bytes do not give its sum", source },
};

/** @implements {VolumeSet} */
class AcmeVolume {
  findings = new Findings();
  /** @type {Set<string>} */
  provisional = new Set();
  /** @type {FileEntry[]} */
  files = [];
  /** @type {Map<FileEntry, { at: number, start: number, count: number, sum: number }>} */
  #places = new Map();
  /** @type {Set<FileEntry>} */
  #checked = new Set();
  #medium;
  #options;
  #ignoresSums;

  /**
   * Reads only the label and the directory. Damage becomes findings, so that whatever is left can still be read.
   * @param {Medium} medium
   * @param {LayoutOptions} settings
   */
  constructor(medium, settings) {
    const { payload } = medium;
    this.#medium = medium;
    this.#options = { charset: settings.charset };
    this.#ignoresSums = settings.ignoreSums !== undefined;
    this.charset = charsetNamed(String(settings.charset ?? "iso646"));
    if (payload.size < FIRST_FILE_SECTOR * SECTOR)
      throw new InputError(`${medium.name} ends at offset ${payload.size}, before the end of an Acme directory`);

    const { name, sectors } = label.decode(payload.read(0, SECTOR), 0, this.#options);
    this.volumes = [{ name, description: `Acme disk of ${sectors} sectors`, capacity: sectors * SECTOR }];
    if (payload.size < sectors * SECTOR) {
      const message = `the label gives ${sectors * SECTOR} bytes, and the image has ${payload.size}`;
      this.findings.add(rules.shortImage, medium, label.offsets.sectors, message);
    }
    for (let at = SECTOR; at < 2 * SECTOR; at += entry.size) if (payload.read(at, 1)[0] !== 0) this.#addFile(at);
  }

  /** @param {number} at */
  #addFile(at) {
    const { payload } = this.#medium;
    const listed = entry.decode(payload.read(at, entry.size), 0, this.#options);
    const { firstSector, records, recordLength, sum } = listed;
    // Names must be unique, even in a damaged directory.
    const twins = this.files.filter((file) => file.name.split("#")[0] === listed.name).length;
    const name = twins === 0 ? listed.name : `${listed.name}#${twins + 1}`;
    const start = firstSector * SECTOR;
    const room = firstSector < FIRST_FILE_SECTOR ? 0 : Math.max(0, payload.size - start);
    const count = recordLength === 0 ? 0 : Math.min(records, Math.floor(room / recordLength));
    const file = { name, organisation: "fixed", recordLength, records, bytes: records * recordLength };
    this.files.push(file);
    this.#places.set(file, { at, start, count, sum });
    if (count < records) {
      const message = `${name} has ${records} records, and only ${count} of them lie in the room for files`;
      this.findings.add(rules.outside, this.#medium, at, message, { file: name, lost: { count: records - count } });
    }
  }

  /** @param {FileEntry} file */
  #read(file) {
    const place = this.#places.get(file);
    if (place === undefined) throw new InputError(`${file.name} is not on this disk`);
    return { ...place, data: this.#medium.payload.read(place.start, place.count * file.recordLength) };
  }

  /** @type {VolumeSet["records"]} */
  records(file, { deleted }) {
    const { count, data } = this.#read(file);
    // One run holds them all: `count` records from `number` on, `stride` bytes apart.
    const run = { number: 1, bytes: data, count, length: file.recordLength, stride: file.recordLength };
    return deleted || count === 0 ? [] : [run];
  }

  /** @returns {Generator<Region>} */
  *regions() {
    const options = this.#options;
    yield { name: "volume label", role: "system", layout: label, options, extents: [{ offset: 0, length: SECTOR }] };
    for (const [{ name: file, recordLength: length }, { at, start, count }] of this.#places) {
      const extents = [{ offset: at, length: entry.size }];
      yield { name: `entry of ${file}`, role: "system", layout: entry, options, extents };
      for (let record = 1; record <= count; record++) {
        const offset = start + (record - 1) * length;
        yield { name: `${file} record ${record}`, role: "data", file, record, extents: [{ offset, length }] };
      }
    }
    // A gap names whatever the regions before it have left.
    yield { name: "free entries", role: "system", gap: true, extents: [{ offset: SECTOR, length: SECTOR }] };
    yield { name: "free space", role: "free", gap: true, extents: [{ offset: 0, length: this.#medium.payload.size }] };
  }

  /** @type {VolumeSet["check"]} */
  check(files = this.files) {
    // It may be called again, and each fault must count once.
    for (const file of files.filter((own) => !this.#checked.has(own))) {
      this.#checked.add(file);
      const { at, count, sum, data } = this.#read(file);
      const found = data.reduce((total, byte) => (total + byte) % 0x10000, 0);
      if (found === sum || count !== file.records || this.#ignoresSums) continue;
      const message = `the bytes of ${file.name} add up to ${found}, and its entry says ${sum}`;
      this.findings.add(rules.wrongSum, this.#medium, at + entry.offsets.sum, message, { file: file.name });
    }
  }
}

/** @type {System} */
export const acme = {
  name: "acme",
  title: "Acme example",
  layouts: [label, entry],
  rules: Object.values(rules),
  // These become the flags --ignore-sums and --disk-sectors.
  settings: {
    open: { ignoreSums: { meaning: "Do not check the files' sums", flag: "switch" } },
    create: { diskSectors: { meaning: "The size of the disk; 8 by default", minimum: 2, maximum: 0xffff } },
  },

  probe({ kind, payload }) {
    return kind === "disk" && String.fromCharCode(...payload.read(0, 4)) === "ACME"
      ? { confidence: 1, reason: "an Acme label" }
      : { confidence: 0, reason: 'no disk with "ACME" at offset 0' };
  },

  open(media, settings) {
    if (media.length > 1) throw new InputError("an Acme disk stands alone, so give one image");
    return new AcmeVolume(media[0], settings);
  },

  create({ name, settings }) {
    const sectors = Number(settings.diskSectors ?? 8);
    const disk = new Uint8Array(sectors * SECTOR);
    disk.set(label.encode({ mark: "ACME", name, sectors }));
    const summary = `made the Acme disk ${name}, of ${sectors} sectors`;
    return { image: { kind: "disk", payload: memorySource(disk) }, summary, provisional: [] };
  },
};
