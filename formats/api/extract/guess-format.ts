// What `layout` and `extract --layout auto` share: finding how records are stored, where nothing says.
import { concatBytes } from "../../../codecs/bytes.ts";
import { InputError } from "../../../codecs/errors.ts";
import { plural } from "../../../codecs/wording.ts";
import { unlabelledCharset } from "../../access/no-system.ts";
import { recordsIn } from "../../access/records.ts";
import { statesFormat } from "../../access/stated-format.ts";
import { describedFormat } from "../../labelled/record-file/blocks.ts";
import type { Medium } from "../../media/medium.ts";
import { GLANCE, likelyRecordLength } from "../../records/inference/record-length.ts";
import type { RecordSource } from "../../records/source.ts";
import type { ReadOptions } from "../detect.ts";
import type { Volumes } from "../volumes.ts";
import { openChosen, sourcesOf, wantsAll, type Choice } from "./open.ts";

/** How records are stored, where no label says. */
export type GuessedFormat = Pick<ReadOptions, "recordFormat" | "recordLength">;

function hasUnevenLines(start: Uint8Array): boolean {
  const text = new TextDecoder("latin1").decode(start);
  const lines = text.split("\n").slice(0, -1);
  return /^[\t\n\r -~\xa0-\uffff]*$/.test(text) && lines.some(({ length }) => length !== lines[0].length);
}

function formatOfPlainFile(medium: Medium, options: ReadOptions): GuessedFormat {
  const { name, payload } = medium;
  if (payload.size === 0) throw new InputError(`${name} is empty, so no layout can be inferred`);
  const start = payload.read(0, GLANCE);
  const recordFormat = statesFormat(options)
    ? undefined
    : describedFormat(start, payload.size, unlabelledCharset(medium, options));
  if (recordFormat !== undefined) return { recordFormat };
  if (hasUnevenLines(start))
    throw new InputError(
      `${name} is text whose lines differ in length; pad them to one length, or give --record-length`,
    );
  const recordLength = likelyRecordLength(start, payload.size, true);
  if (recordLength === undefined)
    throw new InputError(`${name} shows no records of one length; give --record-length or --record-format`);
  return { recordLength };
}

const commonDivisor = (one: number, other: number): number => (other === 0 ? one : commonDivisor(other, one % other));

/** Nothing, if each block seems to be one record. */
function formatOfBlocks(source: RecordSource): GuessedFormat {
  const blocks: Uint8Array[] = [];
  let [size, divisor] = [0, 0];
  for (const { bytes } of recordsIn(source.runs({}))) {
    blocks.push(bytes);
    divisor = commonDivisor(divisor, bytes.length);
    if ((size += bytes.length) >= GLANCE) break;
  }
  const start = concatBytes(blocks);
  const recordFormat = describedFormat(start, size, source.charset);
  if (recordFormat !== undefined) return { recordFormat };
  const recordLength = likelyRecordLength(start, divisor, false);
  return recordLength !== undefined && size > recordLength * blocks.length ? { recordLength } : {};
}

/** Like `openChosen`, but how a plain file or unlabelled blocks hold records is guessed, unless the options say. */
export function openGuessing(
  media: readonly Medium[],
  choice: Choice,
  options: ReadOptions,
): { volumes: Volumes; format: GuessedFormat } {
  const open = (format: GuessedFormat): Volumes => openChosen(media, choice, { ...options, ...format });
  const isStated = options.recordLength !== undefined || /^[^F]/i.test(options.recordFormat ?? "");
  if (isStated || wantsAll(choice)) return { volumes: open({}), format: {} };
  if (choice.file === undefined && choice.tapeFile === undefined) {
    // Any length serves to refuse an image that is no plain file.
    const format = formatOfPlainFile(open({ recordLength: 1 }).media[0], options);
    return { volumes: open(format), format };
  }
  const volumes = open({ recordFormat: undefined });
  const [source] = sourcesOf(volumes, choice, () => undefined);
  const format = source.file === undefined || source.file.formatSource === "nobody" ? formatOfBlocks(source) : {};
  return { volumes: statesFormat(format) ? open(format) : volumes, format };
}

/** What was guessed, as the flags that would say it. */
export function formatNotes({ recordFormat, recordLength }: GuessedFormat): string[] {
  if (recordFormat !== undefined)
    return [`each record seems to have its length before it, as with --record-format ${recordFormat}`];
  return recordLength === undefined
    ? []
    : [`the records seem to have ${plural(recordLength, "byte")}; --record-length overrides that`];
}
