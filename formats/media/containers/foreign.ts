// Formats that people hold and Platter does not read. None of them may pass for a flat disk.
/* eslint-disable no-control-regex -- signatures are bytes */
import { readUintLittleEndian } from "../../../codecs/bytes.ts";
import { latin1 } from "../../../codecs/charsets.ts";
import { InputError } from "../../../codecs/errors.ts";
import type { ByteSource } from "../source.ts";

/** The file is sound for all we know, but in a format that must be converted first. */
export class ForeignFormatError extends InputError {}

interface ForeignFormat {
  /** With its article. */
  readonly title: string;
  /** The first bytes, as Latin-1, or a closer look where they are too few to trust. */
  readonly mark: RegExp | ((start: string, file: ByteSource) => boolean);
  readonly remedy: string;
}

const GLANCE = 512;
const BY_HXC = "convert it to ImageDisk with HxC's software: hxcfe -finput:FILE -conv:IMD_IMG -foutput:disk.imd";
const FROM_FLUX = "decode it to ImageDisk with Greaseweazle's gw convert, or with HxC's hxcfe -conv:IMD_IMG";
const BY_LIBDSK = "convert it to ImageDisk with libdsk: dsktrans -otype imd FILE disk.imd";
const unpackWith = (program: string): string => `unpack it with ${program} first`;

/** A table of track offsets follows the header, and each track starts "TRK". */
function isSuperCardPro(start: string, file: ByteSource): boolean {
  if (!start.startsWith("SCP")) return false;
  const table = file.read(16, 168 * 4);
  const offsets = Array.from({ length: table.length >> 2 }, (_, track) => readUintLittleEndian(table, 4 * track, 4));
  // A volume whose name starts so goes on with text.
  return !/^SCP[ -~]{3}/.test(start) || offsets.some((offset) => latin1.decode(file.read(offset, 3)) === "TRK");
}

/** It has no signature, but its 16-byte header gives the size of the file. */
function isDmk(start: string, file: ByteSource): boolean {
  if (!/^[\0\xff][^\0]..[\0-\xd0]\0{7}(\0{4}|xV4\x12)/s.test(start)) return false;
  const header = file.read(0, 5);
  const [tracks, trackLength] = [header[1], readUintLittleEndian(header, 2, 2)];
  return trackLength > 128 && [1, 2].some((sides) => 16 + tracks * sides * trackLength === file.size);
}

const FORMATS: readonly ForeignFormat[] = [
  { title: "an HFE bit-stream image", mark: /^(HXCPICFE|HXCHFEV3)/, remedy: BY_HXC },
  { title: "an HxC MFM bit-stream image", mark: /^HXCMFM\0/, remedy: BY_HXC },
  { title: "a DMK track image", mark: isDmk, remedy: BY_HXC },
  { title: "an IPF image", mark: /^CAPS\0\0\0\x0c/, remedy: BY_HXC },
  { title: "a SuperCard Pro (SCP) flux image", mark: isSuperCardPro, remedy: FROM_FLUX },
  {
    title: "a KryoFlux stream",
    mark: /^\r[\x01-\x04].\0.*(host_date=|KryoFlux|sck=)|^\r\x01\x08\0\0{4}/s,
    remedy: FROM_FLUX,
  },
  { title: "an Applesauce A2R flux image", mark: /^A2R[23]\xff\n\r\n/, remedy: FROM_FLUX },
  {
    title: "a WOZ or MOOF bit-stream image",
    mark: /^(WOZ[12]|MOOF)\xff\n\r\n/,
    remedy: "export its sectors with Applesauce",
  },
  { title: "an 86Box 86F image", mark: /^86BF[\0-\x1f]/, remedy: BY_HXC },
  { title: "a MAME floppy image (MFI)", mark: /^M(AME|ESS)FLOPPYIMAGE/, remedy: "convert it with MAME's floptool" },
  { title: "a MAME CHD image", mark: /^MComprHD/, remedy: "make a flat image with MAME's chdman extracthd" },
  { title: "a PCE image (PSI, PRI or PFI)", mark: /^P[SRF]I \0\0\0\x04/, remedy: "convert it with PCE's psi and pri" },
  { title: "a CPC DSK image", mark: /^(MV - CPC|EXTENDED CPC DSK)/, remedy: BY_LIBDSK },
  { title: "a CopyQM image", mark: /^CQ\x14/, remedy: BY_LIBDSK },
  { title: "a libdsk LDBS image", mark: /^LBS\x01DSK/, remedy: BY_LIBDSK },
  { title: "an Aaru image", mark: /^(AARUFRMT|DICMFRMT)/, remedy: "make a flat image with aaru image convert" },
  {
    title: "a Hercules CKD or FBA disk",
    mark: /^(CKD|FBA)_[PCS](370|064)/,
    remedy: "list its data sets with Hercules's dasdls, take one out with dasdseq, and give that --record-length",
  },
  { title: "a QEMU QCOW image", mark: /^QFI\xfb/, remedy: "make a flat image with qemu-img convert -O raw" },
  { title: "a 7z archive", mark: /^7z\xbc\xaf'\x1c/, remedy: unpackWith("7-Zip (7z x FILE)") },
  { title: "a RAR archive", mark: /^Rar!\x1a\x07/, remedy: unpackWith("unrar or 7-Zip") },
  { title: "an xz file", mark: /^\xfd7zXZ\0/, remedy: unpackWith("xz -dk") },
  { title: "a Zstandard file", mark: /^\(\xb5\/\xfd/, remedy: unpackWith("zstd -d") },
  { title: "an lzip file", mark: /^LZIP\x01/, remedy: unpackWith("lzip -dk") },
  { title: "a Unix compress (.Z) file", mark: /^\x1f\x9d[\x89-\x90]/, remedy: unpackWith("gzip -dk") },
  { title: "an LHA archive", mark: /^..-lh[0-7d]-/s, remedy: unpackWith("7-Zip") },
  { title: "one part of a split zip file", mark: /^PK\x07\x08PK/, remedy: "join the parts with zip -s 0 first" },
];

/** Throws if the file is in one of these formats. */
export function refuseForeignFormat(file: ByteSource, name: string): void {
  const start = latin1.decode(file.read(0, GLANCE));
  const format = FORMATS.find(({ mark }) => (mark instanceof RegExp ? mark.test(start) : mark(start, file)));
  if (format !== undefined)
    throw new ForeignFormatError(`${name} is ${format.title}, which Platter does not read; ${format.remedy}`);
}
