// Where a free record of a D- or I-file holds the relative key of the next. The manual does not say (M23A 9.3.3).
import { isFilledWith, readUint } from "../../../codecs/bytes.ts";
import { freeChainRecord } from "../layouts/e-index.ts";
import { FREE, type RecordFile } from "./record-file.ts";

export interface LinkForm {
  readonly offset: number;
  readonly size: number;
}

export const OUR_LINK: LinkForm = { offset: freeChainRecord.offsets.next, size: freeChainRecord.sizes.next };

const LINK_SIZES = [4, 3, 2];
const SAMPLED = 64;
/** Fewer free records than this cannot tell another form from damage. */
const TELLING = 4;

const known = new WeakMap<RecordFile, { form: LinkForm | undefined }>();

export function linkIn(slot: Uint8Array, { offset, size }: LinkForm): number {
  return readUint(slot, offset, size);
}

function isFreeRecord(file: RecordFile, key: number): boolean {
  return key >= 1 && key <= file.capacity && file.status(key) === FREE;
}

/** The quick test: our links lead on from the head of the chain, or it is empty. */
function startsAsOurs(file: RecordFile): boolean {
  let steps = 0;
  for (let key = file.lrn; steps < TELLING && isFreeRecord(file, key); key = linkIn(file.slot(key), OUR_LINK)) steps++;
  return file.lrn === 0 || steps === TELLING;
}

/** Some free records that hold anything at all. */
function sampleOf(file: RecordFile): Uint8Array[] {
  const sample: Uint8Array[] = [];
  for (const { bytes, count, stride } of file.slots()) {
    for (let at = 0; at < count * stride; at += stride) {
      if (bytes[at + stride - 1] !== FREE || isFilledWith(bytes, 0, at, at + stride)) continue;
      if (sample.push(bytes.slice(at, at + stride - 1)) === SAMPLED) return sample;
    }
  }
  return sample;
}

function findForm(file: RecordFile): LinkForm | undefined {
  if (startsAsOurs(file)) return OUR_LINK;
  const sample = sampleOf(file);
  const linksBy = (form: LinkForm): number[] => [...new Set(sample.map((record) => linkIn(record, form)))];
  const countBy = (form: LinkForm): number => linksBy(form).filter((key) => isFreeRecord(file, key)).length;
  // The last of the chain leads nowhere.
  const isMost = (count: number): boolean => count > 0 && 2 * count >= sample.length - 1;
  if (isMost(countBy(OUR_LINK))) return OUR_LINK;
  const others = LINK_SIZES.flatMap((size) =>
    Array.from({ length: Math.max(0, file.stride - size) }, (_, offset) => ({ offset, size })),
  );
  const [best] = others.map((form) => ({ form, count: countBy(form) })).sort((left, right) => right.count - left.count);
  const isWhole = (form: LinkForm): boolean => linksBy(form).every((key) => key === 0 || isFreeRecord(file, key));
  if (isMost(best.count) && (sample.length >= TELLING || isWhole(best.form))) return best.form;
  // Links into a section that was not given cannot be tested, but they are small numbers.
  const isSmall = isMost(linksBy(OUR_LINK).filter((key) => key > 0 && key < 2 ** 24).length);
  return sample.length < TELLING || isSmall ? OUR_LINK : undefined;
}

/** The form that a file's free records show; undefined if they hold no links that we can find. */
export function linkFormOf(file: RecordFile): LinkForm | undefined {
  if (!known.has(file)) known.set(file, { form: findForm(file) });
  return known.get(file)?.form;
}
