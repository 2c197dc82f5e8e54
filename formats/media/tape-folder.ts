import { bytesArgument } from "../../codecs/arguments.ts";
import { concatBytes } from "../../codecs/bytes.ts";
import { iso646 } from "../../codecs/charsets.ts";
import { InputError } from "../../codecs/errors.ts";
import { simh } from "./containers/simh/container.ts";
import { Findings, type Rule } from "./findings.ts";
import { TAPE_MARK, type Tape, type TapeItem } from "./medium.ts";
import { aString, listOf, objectOf, type Shape } from "./options.ts";
import { memorySource } from "./source.ts";

export interface FolderFile {
  /** Without its folder. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

const FOLDER_FILE: Shape<FolderFile> = { name: aString, bytes: bytesArgument };

export const tapeFileMissing: Rule = {
  id: "tape-folder.file-missing",
  severity: "warning",
  summary: "The numbers of a folder's TAPEMARK files have a gap",
  source: "Datamuseum.dk, Philips Data Recovery Project",
};

const TAPE_FILE_NAME = /^TAPEMARK\.(\d+)$/i;

/** Such folders come from P800 backups, where a block is eight sectors and each sector counts the bytes it uses. */
const SECTOR_SIZES = [410, 404, 512];
const SECTORS_IN_BLOCK = 8;
const MOST_USED = 400;
/** How the word LABEL starts, in each byte order. */
const LABEL_MARKS = ["LABE", "ALEB"];

/** Whether a file of a folder is one of its tape files. */
export function isTapeFileName(name: string): boolean {
  return TAPE_FILE_NAME.test(name);
}

/** How well the files read as sectors of one size. Counts that make sense speak for it, and all others against. */
function fitOf(files: readonly FolderFile[], sectorSize: number, isSwapped: boolean): number {
  const [high, low] = isSwapped ? [3, 2] : [2, 3];
  let fit = 0;
  for (const { bytes } of files) {
    if (bytes.length % sectorSize === 0) fit += 0.5;
    for (let at = 0; at + 4 <= bytes.length; at += sectorSize) {
      const used = ((bytes[at + high] << 8) | bytes[at + low]) & 0x1fff;
      if (used > 0) fit += used <= MOST_USED ? 1 : -1;
    }
  }
  return fit;
}

function* blocksIn(bytes: Uint8Array, sectorSize: number): Generator<Uint8Array> {
  const blockSize = sectorSize * SECTORS_IN_BLOCK;
  const opensWithLoneLabel =
    bytes.length % blockSize === sectorSize && LABEL_MARKS.includes(iso646.decode(bytes, 8, 12));
  if (opensWithLoneLabel) yield bytes.subarray(0, sectorSize);
  for (let at = opensWithLoneLabel ? sectorSize : 0; at < bytes.length; at += blockSize) {
    yield bytes.subarray(at, at + blockSize);
  }
}

/**
 * The tape that a folder of `TAPEMARK.xxx` files stands for: each is one tape file, with its blocks joined. Other files
 * are passed over. The result is a SIMH image in memory, and offsets in findings are offsets in that image.
 */
export function tapeFromFolder(name: string, folder: readonly FolderFile[]): Tape {
  aString("the name of tapeFromFolder", name);
  folder = listOf(objectOf(FOLDER_FILE, "name", "bytes"))("the files of tapeFromFolder", folder) as FolderFile[];
  const numberOf = (file: FolderFile): number => Number(TAPE_FILE_NAME.exec(file.name)?.[1]);
  const files = folder.filter((file) => isTapeFileName(file.name)).sort((a, b) => numberOf(a) - numberOf(b));
  if (files.length === 0)
    throw new InputError(
      `${name} is a folder; for a folder of images, use survey. It is no tape, since it has no files named like TAPEMARK.001`,
    );

  const fits = SECTOR_SIZES.map((size) => Math.max(fitOf(files, size, false), fitOf(files, size, true)));
  const sectorSize = SECTOR_SIZES[fits.indexOf(Math.max(...fits))];
  const items = files.flatMap(({ bytes }): TapeItem[] => [...blocksIn(bytes, sectorSize), TAPE_MARK]);
  const tape = simh.open(name, memorySource(concatBytes(simh.write(items))), {});

  const gaps = new Findings();
  files.forEach((file, index) => {
    if (index === 0 || numberOf(file) <= numberOf(files[index - 1]) + 1) return;
    const message = `a tape file is missing between ${files[index - 1].name} and ${file.name}`;
    gaps.add(tapeFileMissing, tape, tape.blockOffset(tape.tapeFiles[index].firstBlock), message, { cause: index });
  });
  const description = `folder of ${files.length} TAPEMARK files, in blocks of ${sectorSize * SECTORS_IN_BLOCK} bytes`;
  return { ...tape, description, findings: () => [...tape.findings(), ...gaps.list()] };
}
