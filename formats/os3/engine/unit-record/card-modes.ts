import { CardCode, ebcdicCode, punchBinary, readBinary, type Card } from "../../../../codecs/notations/card-code.ts";
import { halt } from "../outcome.ts";
import { fromAscii, toAscii, translated } from "../records.ts";
import type { Opening } from "../site.ts";

/** How a program's bytes and a card's holes correspond. */
export interface CardMode {
  readonly bytesPerColumn: number;
  /** The index of the first column that cannot be read, or -1. */
  firstInvalid(card: Card): number;
  read(card: Card): Uint8Array;
  punch(bytes: Uint8Array): Card;
}

type Translation = (bytes: Uint8Array) => Uint8Array;

const BINARY: CardMode = { bytesPerColumn: 2, firstInvalid: () => -1, read: readBinary, punch: punchBinary };
const TABLE_SIZE = 256;
const unchanged: Translation = (bytes) => bytes;

function modeOf(
  code: CardCode,
  afterReading: Translation = unchanged,
  beforePunching: Translation = unchanged,
): CardMode {
  return {
    bytesPerColumn: 1,
    firstInvalid: (card) => code.firstInvalid(card),
    read: (card) => afterReading(code.read(card)),
    punch: (bytes) => code.punch(beforePunching(bytes)),
  };
}

function translationBy(keyword: string, table: Uint8Array | undefined): Translation {
  if (table?.length !== TABLE_SIZE) halt("invalid specification", `TRANS=YES needs ${keyword}, a table of 256 bytes`);
  return (bytes) => translated(bytes, table);
}

export function cardModeFor(
  { rib, site, inputTable, outputTable }: Opening,
  reads: boolean,
  punches: boolean,
): CardMode {
  if (rib.TRANS === "YES") {
    const input = reads ? translationBy("ITBL", inputTable) : undefined;
    return modeOf(ebcdicCode(), input, punches ? translationBy("OTBL", outputTable) : undefined);
  }
  if (rib.TRANS === "ASCII") return modeOf(ebcdicCode(), toAscii, fromAscii);
  if (rib.CDMODE !== "CC") return rib.CDMODE === "BINARY" ? BINARY : modeOf(ebcdicCode());
  const { compressedCode } = site.options;
  if (compressedCode !== undefined) return modeOf(new CardCode(compressedCode));
  return halt("table missing", "the manual lacks the compressed code; give it as the engine's compressedCode option");
}
