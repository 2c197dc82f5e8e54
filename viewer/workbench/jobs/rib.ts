import { toHex } from "../../../codecs/bytes.ts";
import { CODE_SIZE } from "../../../codecs/notations/keyword-table.ts";
import { decodeText } from "../../../codecs/unicode.ts";
import { assembleRib, type RibOptions } from "../../../formats/os3/macro/assemble.ts";
import { codeTable, type CodeTable } from "../../../formats/os3/macro/code-table.ts";
import { entryBytes, scanRib, type Specified } from "../../../formats/os3/macro/entries.ts";
import { parseSymbols } from "../../../formats/os3/macro/expressions.ts";
import { provisionalNote } from "../../../formats/os3/macro/review.ts";
import { bytesOf, type GivenFile } from "./images.ts";
import { outputOf, type Outcome } from "./outcome.ts";

export interface RibRequest extends Pick<RibOptions, "strict" | "device"> {
  readonly call: string;
  /** Each as NAME=VALUE. */
  readonly symbols?: readonly string[];
  /** A RIBEQU listing. */
  readonly equates?: GivenFile;
}

/** A mark or an entry of a RIB. */
export interface RibPart {
  readonly offset: number;
  /** In hex. */
  readonly code: string;
  readonly data: string;
  readonly meaning: string;
}

export interface AssembledCall extends Outcome {
  readonly parts: readonly RibPart[];
}

function partsOf(bytes: Uint8Array, codes: CodeTable): RibPart[] {
  const entries = scanRib(bytes, 0, codes).entries.map((entry): [string, number] => [
    codes.list.callText("RIB", [entry as never]).replace(/^RIB\s*/, ""),
    entryBytes(entry as Specified, codes).length,
  ]);
  const sized: [string, number][] = [["The start mark", CODE_SIZE], ...entries, ["The end mark", CODE_SIZE]];
  let end = 0;
  return sized.map(([meaning, size]) => {
    const offset = end;
    end += size;
    const dataStart = offset + CODE_SIZE;
    return { offset, code: toHex(bytes, offset, dataStart), data: toHex(bytes, dataStart, end), meaning };
  });
}

export async function assemble({ call, symbols = [], equates: listing, ...rest }: RibRequest): Promise<AssembledCall> {
  const equates = listing === undefined ? undefined : decodeText(await bytesOf(listing));
  const { bytes, warnings, provisional } = assembleRib(call, { ...rest, equates, symbols: parseSymbols(symbols) });
  return {
    parts: partsOf(bytes, codeTable(equates)),
    outputs: [outputOf("rib", ".bin", [bytes])],
    remarks: { warnings, notes: provisional.length > 0 ? [provisionalNote(provisional)] : [] },
  };
}
