import { startsBzip2 } from "../../compression/bzip2.ts";
import { memorySource } from "../../source.ts";
import { rules } from "../rules.ts";
import { unread, type Stretch } from "../tape.ts";
import { looksLikeZlib } from "./compression.ts";
import { COMPRESSION, HEADER, LONGEST_CHUNK, MARK, type Headers } from "./headers.ts";

/** Whether the header at `place` says that the chunk before it is the one at `at`. */
function pointsBack(headers: Headers, place: number, at: number): boolean {
  return place - at >= HEADER && headers.previous(place) === place - at - HEADER && headers.startsItem(place);
}

/** The first place after `at` where sound tape starts again, or the end of the file. */
export function nextSoundPlace(headers: Headers, at: number): number {
  const { size } = headers;
  for (let place = headers.nextCandidate(at + 1, size); place < size; place = headers.nextCandidate(place + 1, size)) {
    if (headers.startsItem(place) && (pointsBack(headers, place, at) || headers.isConfirmed(place))) return place;
  }
  return size;
}

function isCompressed(headers: Headers, at: number): boolean {
  if (headers.startsBlock(at)) return (headers.flags(at) & COMPRESSION) !== 0;
  const start = headers.window.read(at + HEADER, 10);
  return looksLikeZlib(start) || startsBzip2(memorySource(start));
}

/** Makes what it can of a stretch that starts with no sound block or tape mark. */
export function recover(headers: Headers, at: number, end: number): Stretch {
  const length = end - at - HEADER;
  const isLast = end === headers.size;
  if (isLast && length < 0) return unread(rules.cutTape, at, end, "the file ends inside a header");
  const declared = headers.length(at);
  const hasData = length > 0 && length <= LONGEST_CHUNK && !isCompressed(headers, at);
  const blocks = hasData ? { count: 1, length, data: at + HEADER } : undefined;
  if (isLast && headers.startsBlock(at)) {
    const message =
      declared > length
        ? `the file ends after ${length} of the ${declared} bytes of a block`
        : "the file ends before the last chunk of a block";
    return { ...unread(rules.cutTape, at, end, message), blocks: declared >= length ? blocks : undefined };
  }
  const claim = `a header gives the length ${declared} and the flags ${headers.flags(at).toString(16)} hex`;
  const isBounded = isLast ? declared === length || headers.flags(at) === MARK : pointsBack(headers, end, at);
  if (isBounded && (length === 0 || hasData)) {
    const message = `${claim}; it is read as ${hasData ? `a block of ${length} bytes` : "a tape mark"}`;
    return { at, end, blocks, marks: hasData ? 0 : 1, fault: { rule: rules.badLength, at, message, cause: at } };
  }
  return unread(rules.brokenFraming, at, end, `${claim}; ${end - at} bytes are skipped, up to offset ${end}`);
}
