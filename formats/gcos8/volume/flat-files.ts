// The files that a flat image holds: one in standard system format, or what else an archive keeps.
import type { JsonObject } from "../../../codecs/json.ts";
import type { Packing } from "../../../codecs/words36.ts";
import type { RecordRun } from "../../access/records.ts";
import type { Findings } from "../../media/findings.ts";
import type { Medium } from "../../media/medium.ts";
import { rules } from "../rules.ts";
import { archivedWords, preambleOf, type Preamble } from "./archive.ts";
import { standardFileIn, type FoundFile } from "./found-file.ts";
import { flatFraming, scoreOf } from "./framing.ts";
import { dateOfMember, FROZEN_GLANCE, holdsLines, isFrozen, linesOf, membersOf } from "./frozen.ts";
import { huffmanLines, isHuffman } from "./huffman.ts";
import { wordRecords, type Report, type WordFile } from "./word-file.ts";
import { offsetOfWord, readWords } from "./words.ts";

/** Files with no control words are held in memory as words. */
const LARGEST_WORD_FILE = 2 ** 26;

type Kind = "frozen" | "Huffman" | "random";

export interface FlatContents {
  readonly description: string;
  readonly files: readonly FoundFile[];
}

/** What a flat file is, if it shows itself to be something other than standard system format. */
export function otherKindOf({ payload: source }: Medium, packing: Packing): Kind | undefined {
  if (source.size > LARGEST_WORD_FILE) return undefined;
  const preamble = preambleOf(source, packing);
  const start = readWords({ source, offset: 0, packing }, preamble?.length ?? 0, FROZEN_GLANCE);
  if (isFrozen(start)) return "frozen";
  const isNamed = preamble !== undefined && preamble.control.serial === 1 && /^[!-~]+$/.test(preamble.name);
  if (isHuffman(start) && (preamble === undefined || isNamed || preamble.isRandom)) return "Huffman";
  return isNamed ? "random" : undefined;
}

function detailsOf(preamble: Preamble | undefined): JsonObject {
  if (preamble === undefined) return {};
  const { name, description, created } = preamble;
  return { archivedAs: name || undefined, created, description: description || undefined };
}

function wordsOf({ payload: source }: Medium, packing: Packing, preamble: Preamble | undefined): WordFile {
  if (preamble !== undefined) return archivedWords(source, packing, preamble);
  const run = { source, offset: 0, packing };
  const offsetOf = (word: number): number => Math.min(offsetOfWord(run, word), source.size);
  return { words: readWords(run, 0, packing.wordsIn(source.size)), offsetOf, check: () => undefined };
}

/** A file that lies in some words, and has no discarded records. */
function fileOfWords(
  file: WordFile,
  first: number,
  count: number,
  entry: Pick<FoundFile["entry"], "organisation" | "details" | "aliases">,
  read: (report: Report) => Iterable<RecordRun>,
): FoundFile {
  const offset = file.offsetOf(first);
  const length = Math.max(0, file.offsetOf(first + count) - offset);
  return {
    isNumbered: true,
    entry: { ...entry, recordLength: 0, bytes: length },
    records: (report, deleted) => (deleted ? [] : read(report)),
    regions: (name) => [{ name, role: "data", file: name, gap: true, extents: [{ offset, length }] }],
    check: file.check,
  };
}

/** `report` takes the faults of the whole, which concern every member. */
function frozenFiles(file: WordFile, preamble: Preamble | undefined, report: Report): FoundFile[] {
  const faults: Parameters<Report>[] = [];
  file.check((...fault) => faults.push(fault));
  const members = membersOf(file, (...fault) => faults.push(fault));
  // Which members lack words is found as each is read.
  for (const [rule, offset, message] of members.length > 0 ? faults : []) report(rule, offset, message);
  return members.map((member): FoundFile => {
    const { name, first, words } = member;
    const archivedAs = preamble?.name ? `${preamble.name}/${name}` : undefined;
    const entry = {
      organisation: "frozen",
      aliases: archivedAs ? [archivedAs] : [],
      details: { archivedAs, created: dateOfMember(member) },
    };
    const found = fileOfWords(file, first, words, entry, (own) => linesOf(file, member, own));
    return { ...found, name, isNumbered: false, check: undefined };
  });
}

export function flatContents(medium: Medium, packing: Packing, findings: Findings): FlatContents {
  const framing = flatFraming(medium, packing);
  const kind = otherKindOf(medium, packing);
  const preamble = kind === undefined ? framing.preamble : preambleOf(medium.payload, packing);
  const [details, aliases] = [detailsOf(preamble), preamble?.name ? [preamble.name] : undefined];
  if (kind === undefined || (kind === "random" && scoreOf(framing) >= (preamble?.isRandom === true ? 1 : 0.5))) {
    const file = standardFileIn(medium, framing, details);
    return {
      description: `standard system format, ${framing.description}`,
      files: [{ ...file, entry: { ...file.entry, aliases } }],
    };
  }
  const file = wordsOf(medium, packing, preamble);
  const description = `${kind} file${preamble === undefined ? "" : ", Waterloo archive"}`;
  const ofWhole: Report = (rule, offset, message) => findings.add(rule, medium, offset, message, { cause: offset });
  const members = kind === "frozen" ? frozenFiles(file, preamble, ofWhole) : [];
  if (members.length > 0) return { description, files: members };
  function* asWords(report: Report): Generator<RecordRun> {
    if (kind === "frozen" || preamble?.isRandom !== true || holdsLines(file.words))
      report(
        rules.asWords,
        file.offsetOf(0),
        "it is no random file, but nothing in it can be read; it is given as words",
      );
    else report(rules.random, file.offsetOf(0), "it is a random file of no known structure, and is given as words");
    yield* wordRecords(file.words);
  }
  const read = kind === "Huffman" ? (report: Report) => huffmanLines(file, report) : asWords;
  return {
    description,
    files: [fileOfWords(file, 0, file.words.length, { organisation: kind, aliases, details }, read)],
  };
}
