import { blockOverhead, recordOverhead } from "../../../media/labels/block.ts";
import type { RecordFormat } from "../../../media/labels/format.ts";
import { isAnsi, type LabelForm } from "../../../media/labels/label.ts";
import type { RibValues } from "../../macro/keywords.ts";
import type { StandardLabels } from "../../tape/tape-parts.ts";
import { halt, LARGEST_SIZE, type Opened, type RecordFormatName } from "../outcome.ts";

/** Appendix C.2. */
const USUAL_SIZE = 256;
/**
 * Provisional: where HDR2 keeps a BFSZ that fixed records do not fill. Its block length must be the true one, since
 * every system tells blocked records by that.
 */
const SAVED_SIZE = /^BFSZ=(\d{5})$/;

function formatNameOf({ kind, isBlocked }: RecordFormat): RecordFormatName {
  return kind === "U" ? "UNDEF" : `${kind === "F" ? "FIX" : "VAR"}${isBlocked ? "BLK" : "UNB"}`;
}

/** The format that a RIB asks for. What it leaves out comes from HDR2, if there is one, or else from appendix C.2. */
export function formatFor(rib: RibValues, form: LabelForm, label?: RecordFormat): RecordFormat {
  if (rib.RCFM === undefined && (label?.isSpanned === true || label?.kind === "S")) {
    halt("label mismatch", "the file has spanned records, which OS/3 does not know; RCFM=UNDEF reads its blocks");
  }
  const name = rib.RCFM ?? (label === undefined ? "FIXUNB" : formatNameOf(label));
  const variableKind = label?.kind === "V" || label?.kind === "D" ? label.kind : isAnsi(form) ? "D" : "V";
  const kind = name === "UNDEF" ? "U" : name.startsWith("FIX") ? "F" : variableKind;
  const isBlocked = name.endsWith("BLK");
  const prefixLength = (isAnsi(form) ? rib.BUFOFF : undefined) ?? label?.prefixLength ?? 0;
  const before = blockOverhead({ kind, prefixLength });
  const givenRecord =
    typeof rib.RCSZ === "number" ? rib.RCSZ : (label?.kind === kind && label.recordLength) || undefined;
  const givenBlock = rib.BFSZ ?? (label?.blockLength || undefined);
  const room = (givenBlock ?? Math.max(USUAL_SIZE, before + (givenRecord ?? 0))) - before;
  const record = kind === "U" ? room : (givenRecord ?? (kind === "F" ? Math.min(USUAL_SIZE, room) : room));
  if (record > room || record <= recordOverhead({ kind })) {
    halt("invalid specification", `a block of ${room + before} bytes cannot hold a record of ${record}`);
  }
  const used = kind !== "F" ? room : isBlocked ? room - (room % record) : record;
  if (before + used > LARGEST_SIZE) halt("invalid specification", `a block has at most ${LARGEST_SIZE} bytes`);
  const recordLength = kind === "U" ? 0 : record;
  return {
    kind,
    isBlocked,
    isSpanned: false,
    blockLength: before + used,
    recordLength,
    prefixLength,
    charset: form.charset,
  };
}

/** What a new file's HDR2 has in its field for the writing system. */
export function savedSizeNote({ BFSZ }: RibValues, { blockLength }: RecordFormat): string {
  const size = BFSZ ?? Math.max(USUAL_SIZE, blockLength);
  return size === blockLength ? "" : `BFSZ=${String(size).padStart(5, "0")}`;
}

/** The note of a file that is being extended, which its new trailers keep. */
export function noteIn(labels: StandardLabels | undefined): string {
  return SAVED_SIZE.exec(labels?.systemUse ?? "")?.[0] ?? "";
}

/** Appendix C.2: a file is extended only in the format that it has. */
export function checkAgainstLabel({ BFSZ }: RibValues, format: RecordFormat, labels: StandardLabels): void {
  const { format: label } = labels;
  if (label === undefined) return;
  const saved = Number(SAVED_SIZE.exec(labels.systemUse)?.[1] ?? label.blockLength);
  const pairs = [
    ["RCFM", formatNameOf(format), formatNameOf(label)],
    ["RCSZ", format.recordLength, format.kind === "U" ? 0 : label.recordLength],
    ["BFSZ", BFSZ === undefined || BFSZ === saved ? format.blockLength : BFSZ, label.blockLength],
    ["BUFOFF", format.prefixLength, label.prefixLength],
  ] as const;
  for (const [keyword, given, kept] of pairs) {
    if (given !== kept) halt("label mismatch", `${keyword} is ${given}, but ${kept} in the label`);
  }
}

export function sizesOf(format: RecordFormat): Pick<Opened, "recordFormat" | "recordSize" | "bufferSize"> {
  const { kind, blockLength, recordLength, prefixLength } = format;
  return {
    recordFormat: formatNameOf(format),
    recordSize: kind === "U" ? blockLength - prefixLength : recordLength,
    bufferSize: Math.min(blockLength + (blockLength % 2), LARGEST_SIZE),
  };
}
